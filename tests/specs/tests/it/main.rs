//! The generator's front: files, references, faults, overlays, filters and `OUT_DIR`.

mod bundle;
mod faults;
mod layers;
mod limits;
mod manual;
mod meaning;
mod mutation;
mod out_dir;
mod overlay;
mod saving;
mod vendor;
