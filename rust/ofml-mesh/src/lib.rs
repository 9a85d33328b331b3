//! Shapes to triangles: primitives, booleans, mesh files and texture coordinates
