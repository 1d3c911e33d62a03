declare module 'unix-crypt-td-js' {
  export default function crypt(password: ArrayLike<number>, salt: string): string;
}
