export const cleanupRoutes = {};
