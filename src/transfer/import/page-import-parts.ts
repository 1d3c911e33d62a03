import type { Domain } from '../../wiki/domain.js';
import type { Report } from '../report.js';
import type { Survey } from '../survey/survey.js';
import type { SourceReader } from './source-reader.js';
import type { SyntaxChoice } from './syntax-choice.js';

/** What the planning and the storing of one import's pages share. */
export interface PageImportParts {
  readonly wiki: Domain;
  readonly reader: SourceReader;
  readonly syntaxes: SyntaxChoice;
  readonly report: Report;
  readonly survey: Survey;
  readonly dryRun: boolean;
}
