/** The formats that are read, as the drop target, the help and the messages name them. */
export const FORMAT_NAMES =
  "CSV and other text, Excel, Parquet, Arrow, JSON, MAT, Octave, NumPy, HDF5, .h5ad, 10x, Loom, Matrix Market, ARFF, word2vec, LIBSVM, IDX, CIFAR-10, ENVI, or a folder or zip of pictures";
