export { nodesOf, type ExplainRow, type PlanNode } from '../call/query-plan.ts'
