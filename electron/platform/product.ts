import manifest from '../../package.json' with { type: 'json' };

export const PRODUCT_NAME: string = manifest.productName;
export const PRODUCT_VERSION: string = manifest.version;
/** As in electron-builder.yml. Windows shows no notification without it. */
export const APP_ID = 'app.datex-viewer';
