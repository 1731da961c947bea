/** Ends each of the app's functions with a comment, by which the runtime knows it whoever subscribes it. */
import { type ArrowFunctionExpression, type Function, Visitor } from 'oxc-parser';
import { APP_MARK, type Rewrite } from '../rewrite.ts';

export const markAppFunctions: Rewrite = (file) => {
  if (file.packageName !== undefined || !/[)>]\s*[{:]|=>/.test(file.code)) return;
  const mark = ({ body }: ArrowFunctionExpression | Function): void => {
    if (!body) return;
    // A function's text ends with its last token, so the comment has to come before one.
    if (body.type === 'BlockStatement' || body.type === 'ParenthesizedExpression')
      file.insert(body.end - 1, APP_MARK);
    else file.wrap(body, '(', `${APP_MARK})`);
  };
  new Visitor({ ArrowFunctionExpression: mark, FunctionExpression: mark, FunctionDeclaration: mark }).visit(
    file.program,
  );
};
