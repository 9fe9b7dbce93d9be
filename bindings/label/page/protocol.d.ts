// The requests of cotag_labelling_request and their replies, as docs/label-api.md describes them.

type Kind = "tags" | "spans" | "bundles" | "rewrites";

interface Tag {
  name: string;
  help?: string;
  key?: string;
  /** How many labels have it. */
  count?: number;
}

interface Layer {
  /** Any word. */
  name: string;
  /** The request `tags` may leave it out: it is then that of a well-known name, or else "tags". */
  kind: Kind;
  /** For spans, their types. Bundles and rewrites have none. */
  tags: Tag[];
  /** In the status: the layers that its tagger reads, that of the word classes first. */
  reads?: string[];
  /** In the status of a layer of bundles: the features in use, each as Name=Value. */
  features?: string[];
}

interface Word {
  form: string;
  /** No space follows. Of a token's words, the last one says so. */
  touches?: boolean;
  /** On the first word of a written token that stands for several: its spelling, and how many. */
  token?: string;
  parts?: number;
  labels: Partial<Record<string, string>>;
  unsure?: string[];
  asked?: "chosen" | "random";
  reviewed?: boolean;
  /** These three are only in questions, and are never stored. */
  split_confidence?: number;
  ask?: boolean;
  guesses?: Partial<Record<string, { value: string; confidence: number }>>;
}

interface Sentence {
  id: string;
  /** That of the stored answer; 0 when there is none. */
  revision: number;
  words: Word[];
}

interface Interval {
  value: number;
  low: number;
  high: number;
}

interface Status {
  name: string;
  started: boolean;
  layers: Layer[];
  formats: { name: string; title: string; extension: string }[];
  sentences: number;
  labels: number;
  pool_sentences: number;
  pool_words: number;
  /** The number of the last change, which `undo` and `tags` ask for. */
  change: number;
  /** Whether the guesses come from a model that has learned every answer. */
  learned: boolean;
  trouble: string | null;
  estimate: Interval | null;
}

/** A word in its sentence. Only those of stored answers have an id. */
interface Use {
  id?: string;
  word: number;
  before: string;
  form: string;
  after: string;
}

interface Usage {
  label: string;
  count: number;
  uses: Use[];
}

interface Progress {
  measure: string;
  current: boolean;
  curve: (Interval & { labels: number })[];
  drawn_words: number;
  words_wanted: number;
  verdict: "too_early" | "pays" | "unclear" | "levelled";
  gain: Interval | null;
}

interface Review {
  current: boolean;
  doubted: (Use & { label: string; guess: string; confidence: number })[];
  two_ways: { form: string; labelled: Usage[] }[];
  unsure: Use[];
}

interface Rename {
  layer: string;
  from: string;
  to: string;
}

interface Requests {
  status: [{}, Status];
  tags: [{ change: number; layers: Layer[]; renames: Rename[] }, Status];
  next: [{ unit: "sentence" | "word" }, { sentence: Sentence | null }];
  open: [{ id: string }, { sentence: Sentence }];
  guess: [{ sentence: Sentence }, { sentence: Sentence }];
  answer: [{ sentence: Sentence }, { saved: boolean; revision: number; status: Status }];
  undo: [{ change: number }, { sentence: Sentence | null; status: Status }];
  uses: [{ form: string }, { labelled: Usage[]; pool_count: number; pool: Use[] }];
  progress: [{}, Progress];
  review: [{}, Review];
  tag: [{ text: string }, { sentences: Sentence[] }];
}

/** One of the page's screens. */
interface View {
  element: HTMLElement;
  /** It has come into sight. */
  show(): void | Promise<void>;
  /** The status has been fetched again while it is in sight. */
  refresh?(): void | Promise<void>;
}
