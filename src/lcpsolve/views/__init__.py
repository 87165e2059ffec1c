"""What people see of problems and results, as text, Markdown, LaTeX or HTML."""
