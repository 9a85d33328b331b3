// Runs the Khronos glTF validator on each file given, and fails on any error or warning.

const { readFileSync } = require("node:fs");
const { validateBytes } = require("gltf-validator");

const WARNING = 1;

// OMATS gives the clear coat's normal map a transform of its own, which glTF allows but advises
// against.
const OPTIONS = {
  maxIssues: 0,
  ignoredIssues: ["KHR_MATERIALS_CLEARCOAT_CLEARCOAT_NORMAL_TEXTURE_TEXCOORD"],
};

/** @param {string[]} files */
async function main(files) {
  let failed = 0;
  for (const file of files) {
    const { issues } = await validateBytes(new Uint8Array(readFileSync(file)), OPTIONS);
    const faults = issues.messages.filter((issue) => issue.severity <= WARNING);
    for (const fault of faults.slice(0, 10)) {
      console.log(`${file}${fault.pointer ?? ""}: ${fault.code}: ${fault.message}`);
    }
    failed += faults.length > 0 ? 1 : 0;
  }
  console.log(`gltf: ${files.length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || files.length === 0 ? 1 : 0;
}

main(process.argv.slice(2));
