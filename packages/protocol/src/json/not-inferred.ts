/** `NoInfer`, which TypeScript 5.0 lacks. */
export type NotInferred<T> = [T][T extends unknown ? 0 : never];
