import type { Books, TransactionOptions } from './types.js';
type AsyncMethod = (this: any, ...args: any[]) => Promise<any>;
export interface TransactionalOptions extends TransactionOptions {
    /** Gives the books from the method's object. It is needed where a process has several Tillbooks open. */
    readonly on?: (self: any) => Books;
}
/** It fits standard decorators, and those of `experimentalDecorators`. */
export interface TransactionalDecorator {
    <Method extends AsyncMethod>(method: Method, context: ClassMethodDecoratorContext): Method;
    <Method extends AsyncMethod>(target: object, name: string | symbol, descriptor: TypedPropertyDescriptor<Method>): void;
}
/** Runs an async method as `books.transaction` runs a callback. */
export declare function transactional({ on, ...options }?: TransactionalOptions): TransactionalDecorator;
export {};
