"""Users' own representations: Python files, and libraries in C, C++ or any language like them."""
