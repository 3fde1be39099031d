// Standard input closes when the test process ends, however it ends, so Azurite never outlives it.
process.stdin.on('end', () => process.exit()).resume();
