export { type Column, fields, table } from '@rondocast/presentation/text/table';
