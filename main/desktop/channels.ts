export const REQUEST_CHANNEL = 'slowfold:request';
export const EVENT_CHANNEL = 'slowfold:event';
