mod screens;
mod trial;
