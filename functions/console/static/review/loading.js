// Fetches what the review screen needs, and holds the next document ready.

import { get, getBlob } from "../app/api.js";
import { Draft } from "./draft.js";
import { loadCatalogue } from "./schema.js";

let ahead = null;
/** Documents that were left with something unsaved, kept until their reviewer comes back. */
const unfinished = new Map();

/** One page's picture and words, each fetched once. */
class PageFiles {
  #picture;
  #words;

  constructor(documentId, page) {
    Object.assign(this, { index: page.page_index, width: page.image_width, height: page.image_height });
    this.picturePath = page.image_url;
    this.wordsPath = `/documents/${documentId}/pages/${page.page_id}`;
  }

  picture() {
    return (this.#picture ??= getBlob(this.picturePath));
  }

  words() {
    return (this.#words ??= get(this.wordsPath).then((page) => page.tokens));
  }

  forget() {
    this.#picture = this.#words = undefined;
  }
}

/** Gives `{draft, pages, isStale}`. A document that has not been read has no pages. */
export async function load(id) {
  const early = unfinished.get(id) ?? (ahead?.id === id && (await ahead.loaded));
  unfinished.delete(id);
  ahead = null;
  return early ? { ...early, isStale: true } : fetchDocument(id);
}

export function preload(id) {
  const warm = async (found) => {
    await Promise.all([found.pages[0]?.picture(), found.pages[0]?.words()]);
    return found;
  };
  // If this fails, opening the document tries again and shows the error.
  ahead = {
    id,
    loaded: fetchDocument(id)
      .then(warm)
      .catch(() => null),
  };
}

export const keepUnfinished = (opened) => unfinished.set(opened.draft.document.id, opened);

export const hasUnfinished = () => unfinished.size > 0;

async function fetchDocument(id) {
  const [{ data }] = await Promise.all([get(`/api/v1/documents/${encodeURIComponent(id)}`), loadCatalogue()]);
  const draft = new Draft(data);
  const pages = draft.document.parsing_status === "completed" ? (await get(`/documents/${id}`)).pages : [];
  return { draft, pages: pages.map((page) => new PageFiles(id, page)) };
}
