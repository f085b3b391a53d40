// One scope for the report's scripts, so that their names cannot clash with a user's layers.
window.fuzzyflow = (() => {
"use strict";
$scripts
return { start };
})();
