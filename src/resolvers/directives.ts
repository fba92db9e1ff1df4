import type { OperationDefinitionNode } from 'graphql';

function has(operation: OperationDefinitionNode, directive: string): boolean {
  return operation.directives?.some(({ name }) => name.value === directive) ?? false;
}

export function isDryRun(operation: OperationDefinitionNode): boolean {
  return has(operation, 'dryRun');
}

export function wantsOneTransaction(operation: OperationDefinitionNode): boolean {
  return has(operation, 'atomic') || isDryRun(operation);
}
