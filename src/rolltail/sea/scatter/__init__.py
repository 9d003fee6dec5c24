"""Wave climates from files: scatter tables, and spectrum files with many records."""
