"""Each source turns text, a workbook or a DataFrame into cells, and knows nothing of games."""
