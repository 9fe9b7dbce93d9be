// The requests of cotag_labelling_request and their replies, as docs/programming/label-api.md describes them.

type Kind = "tags" | "spans" | "bundles" | "rewrites" | "morphemes";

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
  /** These four are only in questions, and are never stored. */
  split_confidence?: number;
  ask?: boolean;
  guesses?: Partial<Record<string, { value: string; confidence: number; by?: "model" | "dictionary" }>>;
  /** Where there are morphemes: the likeliest ways to analyse it, each by layer. */
  analyses?: Record<string, string>[];
  /** The page's own: the tag of a stored word, and the layers whose labels were given with that tag. */
  stored?: { tag: string; layers: string[] };
}

interface Sentence {
  id: string;
  /** That of the stored answer; 0 when there is none. */
  revision: number;
  words: Word[];
  /** Its other words are not to be asked about. */
  skipped?: boolean;
  from_seed?: boolean;
  /** It was first labelled while the corpus was corrected. */
  from_corpus?: boolean;
  translation?: string;
  /** Only in questions: the known glosses of its morphemes. */
  glosses?: Record<string, string[]>;
}

/** Why a sentence is on the screen. One that the user has opened has the address of the screen where. */
type Origin = "new" | "earlier" | "taken back" | "contested" | "#label" | "#texts" | "#answers" | "#review";

interface Typed {
  kind: "words" | "value";
  text: string;
}

/** What the page keeps of an unfinished sentence. */
interface KeptDraft {
  key: string;
  sentence: Sentence;
  layers: Layer[];
  origin: Origin;
  since: number;
  cursor: number;
  anchor: number;
  row: number;
  typed: Typed | null;
  edited: boolean;
}

/** In a stored answer, or with `at` in the sentence of that number. */
interface Place {
  at?: number;
  id?: string;
  word?: number;
  layer?: string;
}

interface Interval {
  value: number;
  low: number;
  high: number;
}

interface Format {
  name: string;
  title: string;
  extension: string;
}

interface Status {
  name: string;
  started: boolean;
  layers: Layer[];
  layer_names: string[];
  /** For the labels, and for the tagged pool. */
  formats: Format[];
  pool_formats: Format[];
  sentences: number;
  labels: number;
  pool_sentences: number;
  pool_words: number;
  /** Those of the pool that are too long to be asked about. */
  long_sentences: number;
  /** The number of the last change, and of the last that made or undid a change of tags. */
  change: number;
  tags_change: number;
  /** The change of tags that may be undone. */
  undoable_tags: number | null;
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

/** A reply about the corpus has the labels of this change, and is current if its guesses have learned them. */
interface About {
  change: number;
  current: boolean;
}

/** Of a concordance. `at` is the sentence's number in the corpus, and `first` and `word` are numbers in that. */
interface Line {
  id: string;
  at: number;
  first: number;
  word: number;
  before: string;
  words: Word[];
  after: string;
}

interface TextFacts {
  title: string;
  metadata: Record<string, string>;
  at: number;
  sentences: number;
  words: number;
  checked: number;
}

interface Note {
  word: number | null;
  form: string;
  text: string;
}

interface SentenceOfText extends Sentence {
  at: number;
  opens_paragraph: boolean;
  metadata: Record<string, string>;
  notes: Note[];
}

interface Context {
  at: number;
  title: string;
  before: string;
  after: string;
  metadata: Record<string, string>;
  notes: Note[];
}

type ValueCounts = { value: string; count: number }[];

/** Its values and entries are by layer. */
interface ListedWord {
  form: string;
  count: number;
  values: Partial<Record<string, ValueCounts>>;
  entries: Partial<Record<string, string[]>>;
}

/** `count` is of its uses in the corpus, and `labels` of those in answers and seeds. */
interface ListedMorpheme {
  form: string;
  gloss: string;
  count: number;
  labels: number;
}

interface Paged {
  from?: number;
  most?: number;
}

interface Query {
  query: string;
  layer?: string;
  sort?: string;
  value?: string;
  unchecked?: boolean;
}

/** A word as it was shown. */
interface WordPlace {
  id: string;
  word: number;
  form: string;
}

/** The change is null when there was nothing to store. */
interface Receipt {
  change: number | null;
  status: Status;
}

interface Rightness extends Interval {
  words: number;
  checked: number;
  to_98: number;
  to_99: number;
  current: boolean;
}

interface Progress {
  corpus: Rightness | null;
  measure: string;
  current: boolean;
  with_splitting: boolean;
  curve: (Interval & { labels: number })[];
  drawn_words: number;
  words_wanted: number;
  verdict: "too_early" | "pays" | "unclear" | "levelled";
  gain: Interval | null;
}

interface Review {
  current: boolean;
  doubted: (Use & { layer: string; label: string; guess: string; confidence: number })[];
  two_ways: { form: string; layer: string; labelled: Usage[] }[];
  unsure: Use[];
  agreement: { layer: string; words: number; share: number; kappa: number | null }[];
  difference_count: number;
  differences: (Use & { id: string; layer: string; label: string; other: string })[];
  notes: (Line & { text: string })[];
}

interface Rename {
  layer: string;
  from: string;
  to: string;
}

interface Requests {
  status: [{}, Status];
  tags: [{ change: number; layers: Layer[]; renames: Rename[] }, Status];
  next: [
    { unit?: "sentence" | "word"; aim?: "model" | "corpus"; layer?: string },
    { sentence: Sentence | null },
  ];
  open: [{ id: string } | { at: number }, { sentence: Sentence }];
  guess: [{ sentence: Sentence; since?: number }, { sentence: Sentence; status: Status }];
  answer: [{ sentence: Sentence }, { saved: boolean; revision: number; change: number | null; status: Status }];
  undo: [{ of: number } | { change: number }, { sentence: Sentence | null; status: Status }];
  answers: [{ search?: string; most?: number }, { count: number; sentences: Sentence[] }];
  /** A draft may be any JSON. These are the page's. */
  keep: [{ key: string; draft: KeptDraft[] | null }, {}];
  drafts: [{}, { drafts: Record<string, KeptDraft[]> }];
  uses: [{ form: string }, { labelled: Usage[]; pool_count: number; pool: Use[] }];
  texts: [Paged & { search?: string }, About & { count: number; texts: TextFacts[] }];
  text: [
    { at: number; before?: number; most?: number },
    About & { text: TextFacts; sentences: SentenceOfText[] },
  ];
  context: [{ id: string }, { context: Context | null }];
  search: [Query & Paged, About & { count: number; values: ValueCounts; lines: Line[] }];
  check: [{ layer?: string; most?: number }, About & { lines: Line[] }];
  words: [
    Paged & { search?: string },
    About & { count: number; words: ListedWord[]; closed: Partial<Record<string, string[]>> },
  ];
  morphemes: [Paged & { search?: string }, About & { count: number; morphemes: ListedMorpheme[] }];
  regloss: [{ form: string; gloss: string; to: string }, Receipt];
  table: [{ what: "hits" | "dictionary" | "notes" } & Partial<Query>, { text: string }];
  correct: [
    { words: (WordPlace & { labels: Record<string, string> })[]; checked?: boolean },
    Receipt & { missed: number[] },
  ];
  enter: [{ layer?: string; form: string; values: string[] }, Receipt];
  close: [{ layer?: string; tags: string[] }, Receipt];
  note: [WordPlace & { text: string }, Receipt];
  cut: [WordPlace & { at: number }, Receipt];
  merge: [
    { journal: string; name?: string },
    Receipt & { taken: number; compared: number; differing: number; unmatched: number; summary: string },
  ];
  progress: [{ layer?: string; only?: "corpus" }, Progress];
  review: [{}, Review];
  tag: [{ text: string; full?: boolean }, { sentences: Sentence[]; current: boolean }];
  losses: [
    { what: "labels" | "pool"; to: string },
    { layers: string[]; marks: boolean; refusal: string | null },
  ];
}

/** One of the page's screens. */
interface View {
  element: HTMLElement;
  /** It has come into sight. */
  show(): void | Promise<void>;
  /** The status has been fetched again while it is in sight. */
  refresh?(): void | Promise<void>;
}
