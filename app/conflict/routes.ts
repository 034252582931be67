export const conflictRoutes = {};
