"""Reports: figures as JSON, or as one HTML file that needs nothing else."""
