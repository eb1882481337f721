"""What a tool is made of. Nothing here knows of any one tool."""
