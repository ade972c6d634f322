/** jsPDF loads these only to convert HTML or SVG, which we never ask of it. */
export const PDF_EXTRAS = ["canvg", "dompurify", "html2canvas"];
