export const combineRoutes = {};
