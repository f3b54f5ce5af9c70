// An Egg module can export any name, so each import from one has the type `any`.
declare module "*.egg";
