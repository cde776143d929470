"""The one balance sheet, which every measure values, stresses, ages or projects along paths."""
