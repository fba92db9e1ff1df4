/** A refusal, as the model gives it. */
class No extends Error {}

function check(isAllowed, code) {
  if (!isAllowed) throw new No(code);
}

/**
 * The rules, written as simply as they can be and with none of the server's code. Amounts are cents. An operation
 * works on a copy of the state, which is kept only if it is not refused.
 */
export class Model {
  state = { accounts: { bank: { balance: 0, isExternal: true } }, products: {}, keys: {}, references: [] };

  apply({ name, key, ...args }) {
    const use = JSON.stringify([name, args]);
    if (key in this.state.keys) return this.state.keys[key] === use ? 'REPLAYED' : 'KEY_REUSED';
    const before = structuredClone(this.state);
    try {
      this[name](args, key);
      this.state.keys[key] = use;
      return 'OK';
    } catch (error) {
      if (!(error instanceof No)) throw error;
      this.state = before;
      return error.message;
    }
  }

  accountCreate({ code, overdraft }) {
    check(!this.state.accounts[code], 'ALREADY_EXISTS');
    this.state.accounts[code] = { balance: 0, overdraft };
  }

  transferCreate({ from, to, amount, fee }) {
    check(from !== to, 'INVALID_INPUT');
    this.account(from);
    this.account(to);
    if (fee) {
      check(fee.to !== from, 'INVALID_INPUT');
      this.account(fee.to);
    }
    this.move(from, to, amount);
    if (fee) this.move(from, fee.to, fee.fixed + roundHalfToEven((amount * fee.percent) / 100));
  }

  productCreate({ sku, price, stock, seller = 'sales:EUR' }) {
    check(!this.state.products[sku], 'ALREADY_EXISTS');
    if (seller === 'sales:EUR') this.ensure(seller);
    this.account(seller);
    this.state.products[sku] = { price, onHand: stock, reserved: 0, seller };
  }

  orderCreate({ reference, lines, payments }) {
    check(!this.state.references.includes(reference), 'ALREADY_EXISTS');
    if (reference) this.state.references.push(reference);
    const items = lines.map(({ sku, quantity }) => {
      const product = this.state.products[sku];
      check(product, 'NOT_FOUND');
      this.account(product.seller);
      return { product, quantity };
    });
    for (const { product, quantity } of items) {
      product.reserved += quantity;
      check(product.reserved <= product.onHand, 'OUT_OF_STOCK');
    }

    let due = items.reduce((sum, { product, quantity }) => sum + product.price * quantity, 0);
    const charges = payments.map(({ account, amount = due }) => {
      this.account(account);
      check(
        items.every(({ product }) => product.seller !== account),
        'INVALID_INPUT',
      );
      check(amount <= due, 'AMOUNT_EXCEEDED');
      due -= amount;
      return { account, amount };
    });
    for (const { account, amount } of charges) this.debit(account, amount);
    if (due === 0) {
      for (const { product, quantity } of items) this.credit(product.seller, product.price * quantity);
    } else {
      for (const { amount } of charges) this.ensure('system:escrow:EUR').balance += amount;
    }
  }

  account(code) {
    check(this.state.accounts[code], 'NOT_FOUND');
    return this.state.accounts[code];
  }

  ensure(code) {
    return (this.state.accounts[code] ??= { balance: 0, overdraft: 0 });
  }

  debit(code, amount) {
    const account = this.state.accounts[code];
    account.balance -= amount;
    check(account.isExternal || account.balance + account.overdraft >= 0, 'INSUFFICIENT_FUNDS');
  }

  credit(code, amount) {
    this.state.accounts[code].balance += amount;
  }

  move(from, to, amount) {
    this.debit(from, amount);
    this.credit(to, amount);
  }
}

function roundHalfToEven(value) {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}
