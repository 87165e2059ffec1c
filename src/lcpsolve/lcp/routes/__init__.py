"""The routes of an LCP. Each takes the job, and gives a candidate or gives up."""
