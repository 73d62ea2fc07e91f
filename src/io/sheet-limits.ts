/** What a sheet of a workbook can hold. */
export const SHEET_LIMITS = { rows: 1_048_576, columns: 16_384, characters: 32_767 };
