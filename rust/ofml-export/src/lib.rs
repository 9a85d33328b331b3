//! Models as binary glTF
