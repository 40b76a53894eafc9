export { readProductFile } from '../motion/product-file';
