// The content that content.py wrote, indexed, and the addresses of its pages.

const WORST_FIRST = [
  "non-compliant",
  "at-risk",
  "not-assessed",
  "partial",
  "expected",
  "compliant",
  "not-applicable",
];
const NO_MODEL = "no model";

const mission = JSON.parse(document.getElementById("content").textContent);

const byId = (items) => new Map(items.map((item) => [item.id, item]));
const requirements = byId([...mission.requirements, ...mission.external]);
const entries = byId(mission.entries);
const scenarios = byId(mission.scenarios);
const departures = byId(mission.departures);
const statuses = new Map(mission.statuses.map((status) => [status.verdict, status]));

const isExternal = (requirement) => !requirement.compliance;
const isClosed = (requirement) => requirement.status === "closed";
const awaitsApproval = (requirement) => requirement.closable && !isClosed(requirement);
const isReopened = (requirement) => requirement.approval?.matches === false;
const isFirm = (basis) => mission.firmBases.includes(basis);
const wasRun = (evidence) => ["done", "superseded", "ran"].includes(evidence.status);

function closeOutStates(requirement) {
  return [
    requirement.status,
    awaitsApproval(requirement) && "awaiting approval",
    isReopened(requirement) && "reopened",
  ].filter(Boolean);
}

/** Return the address of one record's page: a requirement, an entry, a scenario or a departure. */
const pageOf = (kind, id) => `#/${kind}/${encodeURIComponent(id)}`;

/** Return the address of a list with some filters set. */
function listOf(name, filters = {}) {
  const query = String(new URLSearchParams(filters));
  return query ? `#/${name}?${query}` : `#/${name}`;
}
