"""The HTML templates, and the first page that the report and a notebook share."""
