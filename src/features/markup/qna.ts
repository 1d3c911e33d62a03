import type { Custom } from '../../content/markup/nodes.js';
import type { Plugin } from '../../protocol/plugins/plugin.js';

const LINE_END = /\n|$/;
// Neither takes the line break before it, which a list may have taken already.
const OPENER = /(?<![^\n])(\?\?\?(?!\?)|!!!(?!!))[ \t]{0,9}/;
const ANSWER_END = /(?<![^\n])(?:\?\?\?|!!!|[ \t]{0,9}={2,9}[^\n]{1,500}==[ \t]{0,9}(?=\n|$))|$/;

/** A line that starts with `???` is a question. `!!!` begins its answer, which goes on to the next of either or a heading. */
export const qna: Plugin = {
  name: 'qna',
  setup(host) {
    host.addMarkupRule({
      name: 'qna',
      reach: 'container',
      opener: OPENER,
      *parse(parser, opener) {
        const isQuestion = opener[1] === '???';
        const { children } = yield* parser.content(
          isQuestion
            ? { reach: 'inline', until: LINE_END }
            : { reach: 'container', until: ANSWER_END, bindsLines: true },
        );
        const shown = isQuestion ? children : host.inParagraphs(children);
        const data = { kind: isQuestion ? 'question' : 'answer' };
        return {
          type: 'custom',
          rule: 'qna',
          block: true,
          data,
          children: shown,
          ...parser.spanFrom(opener),
        };
      },
      render: ({ data, children }: Custom<{ kind: string }>) =>
        children.length > 0 ? [`<div class="qna-${data.kind}">`, children, '</div>\n'] : '',
    });
  },
};
