//! OFML packages: files, archives, names, text and tables
