//! OFML materials and their textures
