import manifest from '../package.json' with { type: 'json' };

export const PRODUCT_NAME: string = manifest.productName;
export const PRODUCT_VERSION: string = manifest.version;
