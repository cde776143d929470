"""Reserve risk, measured by the prediction error of each reserve."""
