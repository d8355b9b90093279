devian_add_python_test(NAME layers SCRIPT test_layers.py)
