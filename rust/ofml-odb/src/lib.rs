//! The OFML database: expressions, geometry, attach points and layers
