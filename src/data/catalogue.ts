import type { Layout } from "./layout.ts";

export interface KnownFile {
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
}

export interface CatalogueEntry {
  /** Becomes `Dataset.id`, which selects the presets. */
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  readonly credit: string;
  readonly terms: string;
  /** The copy that is recognised by its checksum. */
  readonly file: KnownFile;
  readonly layout: Layout;
  /** Pinned to a commit. It gives `file`, unless `downloadLayout` says that it gives another. */
  readonly address?: string;
  readonly downloadLayout?: Layout;
  /** Where tests and benchmarks look for it inside OENSC_DATA, if not at the top. */
  readonly folder?: string;
  /** A scene's ground truth, which lies beside `address`. */
  readonly map?: KnownFile;
  /** What to open when there is no download, or it fails. */
  readonly instead: string;
  /** Pixels are mapped to 0 … 1, whatever range the copy has. */
  readonly unitRange?: true;
  /** All labels but one count as a single class. */
  readonly merge?: { readonly keep: string; readonly rest: string };
}

const GITHUB = "https://raw.githubusercontent.com/";
const SRSC = `${GITHUB}XLearning-SCU/2016-TNNLS-SRSC/cc050f20a134a800ea39e5a28f89e7f5eb18706e/data/`;
const HOPKINS = `${GITHUB}AlexWufan/Robust-Subspace-Segmentation-By-Low-Rank-Representation/6ee4e123af2c847bfc58730b73647c39aab26e0a/data/Hopkins155/`;
const CITE = "Cite its authors, and see its source for the terms";
const USPS = { credit: "Hull 1994; Le Cun et al., AT&T", terms: CITE, unitRange: true } as const;

function hopkins(sequence: string, summary: string, bytes: number, sha256: string): CatalogueEntry {
  const name = `${sequence}_truth.mat`;
  return {
    id: `hopkins-${sequence.toLowerCase()}`,
    name: `Hopkins155: ${sequence}`,
    summary,
    credit: "Tron and Vidal 2007",
    terms: "For research use",
    folder: "hopkins155",
    file: { name, bytes, sha256 },
    layout: { image: "none" },
    address: `${HOPKINS}${sequence}/${name}`,
    instead: name,
  };
}

export const CATALOGUE: readonly CatalogueEntry[] = [
  {
    ...USPS,
    id: "usps",
    name: "USPS",
    summary: "9,298 handwritten digits, 16 × 16, 10 classes",
    file: {
      name: "usps_9298.txt.gz",
      bytes: 1889513,
      sha256: "87f7eb8049f96a1b8a2566a870151269eec8c4b6855383e7a59134eef84c348c",
    },
    layout: { label: "1", image: "16x16", pixelOrder: "rows" },
    address: `${GITHUB}jundongl/scikit-feature/48cffad4e88ff4b9d2f1c7baffb314d1b3303792/skfeature/data/USPS.mat`,
    downloadLayout: { image: "16x16", pixelOrder: "rows" },
    instead: "USPS.mat or usps_9298.txt.gz",
  },
  {
    id: "yale-b",
    name: "Extended Yale B",
    summary: "2,414 faces under changing light, 48 × 42, 38 people",
    credit: "Georghiades et al. 2001; Lee, Ho and Kriegman 2005",
    terms: "For research use",
    file: {
      name: "YaleB_48_42.mat",
      bytes: 3992679,
      sha256: "c6f081a1b946eb8bb81da64ebd205eaf02231f463adfadfebd3ced0fc859aa09",
    },
    layout: { image: "48x42", pixelOrder: "columns" },
    address: `${SRSC}YaleB_48_42.mat`,
    instead: "YaleB_48_42.mat",
  },
  {
    id: "ar",
    name: "AR faces",
    summary: "1,400 unoccluded faces, 55 × 40, 100 people",
    credit: "Martinez and Benavente 1998",
    terms: "For research use",
    file: {
      name: "AR_55_40.mat",
      bytes: 2840103,
      sha256: "1d758286c5635feffccc8c63c8f73675a278fb27bf9812f813add404b047930b",
    },
    layout: { image: "55x40", pixelOrder: "columns" },
    address: `${SRSC}AR_55_40.mat`,
    instead: "AR_55_40.mat",
  },
  {
    id: "network",
    name: "Network (NSL-KDD)",
    summary: "25,192 connections, 41 features, normal or attack",
    credit: "Tavallaee et al. 2009",
    terms: CITE,
    file: {
      name: "KDDTrain+_20Percent.txt",
      bytes: 3822033,
      sha256: "7ea86479faab5ca2190b7f18b4982fb058ce5bf2b46e0e1017d0d9ef90f9c16e",
    },
    // Column 43 scores how hard a connection is to classify, and is no feature.
    layout: { label: "42", ignore: ["43"], image: "none" },
    merge: { keep: "normal", rest: "attack" },
    address: `${GITHUB}defcom17/NSL_KDD/27bbbdf5c5cccf9970b8b6037a0f19dc09c5a0a9/KDDTrain%2B_20Percent.txt`,
    instead: "KDDTrain+_20Percent.txt",
  },
  {
    id: "cifar-10",
    name: "CIFAR-10",
    summary: "20,000 photographs, grey, 16 × 16, 10 classes",
    credit: "Krizhevsky 2009",
    terms: CITE,
    file: {
      name: "cifar10_20000_16x16.npz",
      bytes: 4937029,
      sha256: "792b738f6133d1202bd8f3ab6e3c984d456a6f24f1baf74e49c9a3db1b50d820",
    },
    layout: { image: "16x16", pixelOrder: "rows" },
    instead: "cifar10_20000_16x16.npz, or the data_batch_*.bin files of CIFAR-10's binary version",
  },
  {
    id: "coil-20",
    name: "COIL-20",
    summary: "1,440 views of 20 objects, 32 × 32",
    credit: "Nene, Nayar and Murase 1996",
    terms: CITE,
    file: {
      name: "COIL20.mat",
      bytes: 3024549,
      sha256: "3c5e3bb39ef8f125b1d4ccd681baefd9dd1def946a72cfe400a902352c71c732",
    },
    layout: { image: "32x32", pixelOrder: "columns" },
    address: `${GITHUB}chenjie20/OSRC/11109e1083e57935892bdc7fdd4ee062b037ff95/data/COIL20.mat`,
    instead: "COIL20.mat",
  },
  {
    id: "pendigits",
    name: "Pen digits",
    summary: "10,992 pen strokes, 16 features, 10 digits",
    credit: "Alpaydin and Alimoglu, UCI Machine Learning Repository",
    terms: CITE,
    file: {
      name: "pendigits.mat",
      bytes: 142705,
      sha256: "af5422bc40f9660821b6d9a03d0295f03b4f7ed35fba7e8d037b3687eb6d4373",
    },
    layout: { image: "none" },
    address: `${SRSC}pendigits.mat`,
    instead: "pendigits.mat",
  },
  {
    id: "salinas-a",
    name: "Salinas-A",
    summary: "A scene of 83 × 86 pixels in 204 bands, 5,348 of them labelled with 6 crops",
    credit: "AVIRIS, NASA Jet Propulsion Laboratory",
    terms: CITE,
    file: {
      name: "SalinasA_corrected.mat",
      bytes: 1539086,
      sha256: "d75684ed3ab71a1024cee0f9db9061f50a3523a92ff5edfbbb1eed976b9f1721",
    },
    folder: "hyperspectral",
    map: {
      name: "SalinasA_gt.mat",
      bytes: 587,
      sha256: "17814c1d3296c0e29b27f320f2c4174d2a68adb87e376abe78f02923e2c2e454",
    },
    layout: { image: "none" },
    address: `${GITHUB}AngryCai/GraphConvSC/00d051f835dcf6d66c6c099a1c91c62ff76fa78c/HSI_Datasets/SalinasA_corrected.mat`,
    instead: "SalinasA_corrected.mat and SalinasA_gt.mat",
  },
  hopkins(
    "cars10",
    "297 tracks in traffic over 31 frames, 3 motions",
    184475,
    "adab16b43b39b0fc3e6ff9dc9365a4abfd1a5500c7d144519819050d29f372ec",
  ),
  hopkins(
    "1R2RC",
    "459 tracks on chequered objects over 29 frames, 3 motions",
    269317,
    "2ae5ca494a394647658686483c7020845b1eea83dfae0e9079f5974c79f17e5f",
  ),
  hopkins(
    "people1",
    "504 tracks of a walker and the ground over 41 frames, 2 motions",
    409524,
    "4edcca73b5c2a95638531a87a22dbd7f6d50a5038180e06661198d6a39387267",
  ),
];

/** Recognised when opened, but not offered. */
export const EXCERPTS: readonly CatalogueEntry[] = [
  {
    ...USPS,
    id: "usps-300",
    name: "USPS, 300 digits",
    summary: "The first 60 each of the digits 0 to 4",
    file: {
      name: "usps_300.csv",
      bytes: 260282,
      sha256: "a6b5d86e413bc78c3d6791daf03aee4e41876fe3c5c359c40d0084f3d4cb8b5b",
    },
    layout: { label: "257", image: "16x16", pixelOrder: "rows" },
    instead: "usps_300.csv",
  },
];
