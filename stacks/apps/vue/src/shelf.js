import mitt from 'mitt';

export const shelf = mitt();
