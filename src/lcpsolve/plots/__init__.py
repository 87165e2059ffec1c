"""Pictures. Matplotlib is an extra, so it is imported only once a picture is asked for."""
