import { Fault } from '../../foundation/base/fault.js';

/** The rest is left for the others, however much one caller asks for. */
const ONE_CALLERS_SHARE = 0.9;

export function busy(setting: string, limit: number): Fault {
  return new Fault('unavailable', `the server is busy (${setting} is ${limit}); try again shortly`);
}

/** A quantity that requests share. Asking for more than is left is a 503, so that overload cannot eat memory. */
export class Budget {
  private used = 0;
  private readonly byCaller = new Map<string, number>();

  constructor(
    private readonly setting: string,
    private readonly limit: number,
  ) {}

  /** A request that has the budget to itself is never refused here. The size limits apply to it instead. */
  require(caller: string | undefined, amount: number, heldAlready: number): void {
    const own = caller === undefined ? 0 : (this.byCaller.get(caller) ?? 0);
    const isOverAll = this.used + amount > this.limit && this.used > heldAlready;
    const isOverShare = own + amount > Math.ceil(this.limit * ONE_CALLERS_SHARE) && own > heldAlready;
    if (isOverAll || isOverShare) throw busy(this.setting, this.limit);
  }

  add(caller: string | undefined, amount: number): void {
    this.used += amount;
    if (caller === undefined) return;
    const own = (this.byCaller.get(caller) ?? 0) + amount;
    if (own > 0) this.byCaller.set(caller, own);
    else this.byCaller.delete(caller);
  }
}

/** What one request has of a budget. */
export class Hold {
  private amount = 0;

  constructor(
    private readonly budget: Budget,
    private readonly caller?: string,
  ) {}

  growTo(total: number): void {
    if (total <= this.amount) return;
    this.budget.require(this.caller, total - this.amount, this.amount);
    this.set(total);
  }

  /** Never refused. It is for what has been allocated already, and for giving back. */
  set(total: number): void {
    this.budget.add(this.caller, total - this.amount);
    this.amount = total;
  }
}
