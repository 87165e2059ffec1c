"""Many files, solved side by side into one file of JSON lines that a later run can resume."""
