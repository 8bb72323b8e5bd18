"""All that knows the keys and files of OpenFAST and ROSCO."""
