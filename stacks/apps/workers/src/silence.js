export const silence = () => true;
