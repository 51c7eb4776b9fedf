// The debugger's page. All that its parts share is in store.js, and each part draws itself when that changes.
//
//   documents.js    opens programs: examples, files, links, and the file that m2go debug watches
//   runner.js       loads the document, and moves through its run
//   controls.js     the buttons and keys for that
//   panes/          one module for each pane
//   widgets/        the scrolling list of lines and the editor, which know nothing of the store

import "./appearance.js";
import "./controls.js";
import "./panes/code.js";
import "./panes/go.js";
import "./panes/input.js";
import "./panes/memory.js";
import "./panes/output.js";
import "./panes/problems.js";
import "./panes/source.js";
import "./saving.js";
import "./settings.js";
import { openFirstDocument } from "./documents.js";
import { reportError } from "./notice.js";

openFirstDocument().catch(reportError);
