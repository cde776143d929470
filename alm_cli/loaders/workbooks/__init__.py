"""Workbooks. One library reads their values; a module for each format finds what that library passes over."""
