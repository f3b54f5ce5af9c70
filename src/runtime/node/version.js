// Ends a Node that is too old. eggc takes an exit without a word to mean that, and explains it.
if (Number.parseInt(process.versions.node) < 20) process.exit(2);
