// Generated from the SDL by `npm run generate`. Do not edit.
/** A balance in one currency, with the statement that explains it. */
export interface Account {
  /** Opaque, and unique across types. */
  id: string;
  /** The name by which inputs refer to it. It never changes. */
  code: string;
  /** A name for people. */
  name: string | null;
  /** The code of its currency. */
  currency: string;
  /** Whether it may go negative without limit. */
  kind: 'INTERNAL' | 'EXTERNAL' | (string & {});
  /** Whether it can be used. */
  status: 'OPEN' | 'FROZEN' | 'CLOSED' | (string & {});
  /** Counts edits, from 1. Payments and holds do not count. */
  version: number;
  /** The sum of its entries. */
  balance: Money;
  /** What its pending holds still reserve. */
  held: Money;
  /** The balance, less holds, plus the overdraft limit. */
  available: Money;
  /** How far below zero it may go. */
  overdraftLimit: Money;
  /** The caller's own data. */
  metadata: unknown;
  /** When it was opened. */
  createdAt: string;
}

/** A page of accounts. */
export interface AccountConnection {
  /** The records alone. */
  nodes: Account[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new account. */
export interface AccountCreateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** Any printable text of up to 128 characters, trimmed. Codes that start with `sales:`, `system:` or `user:` are the server's own, and are refused. */
  readonly code: string;
  /** A currency's code, in any letter case. */
  readonly currency: string;
  /** A name for people, of up to 255 characters. */
  readonly name?: string | null;
  /** Money enters the books from an EXTERNAL account. */
  readonly kind?: 'INTERNAL' | 'EXTERNAL' | null;
  /** How far below zero it may go. Zero by default. */
  readonly overdraftLimit?: string | number | null;
  /** The caller's own data. */
  readonly metadata?: unknown;
}

export interface AccountQuery {
  readonly code: string;
}

/** The result of a mutation on an account. */
export interface AccountResult {
  account: Account;
  replayed: boolean;
}

/** An edit of an account. What is left out stays as it is. */
export interface AccountUpdateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The account's code. */
  readonly code: string;
  /** The edit is refused with VERSION_CONFLICT unless the account has this version. */
  readonly expectedVersion?: number | null;
  /** Null removes the name. */
  readonly name?: string | null;
  /** Closing needs a balance of zero, no pending holds and no open orders. */
  readonly status?: 'OPEN' | 'FROZEN' | 'CLOSED' | null;
  /** It cannot be less than the part of the overdraft that is in use. */
  readonly overdraftLimit?: string | number | null;
  /** Replaces the metadata whole. Null removes it. */
  readonly metadata?: unknown;
}

export interface AccountsQuery {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly codePrefix?: string | null;
  readonly currency?: string | null;
}

/** Where an order ships to. */
export interface Address {
  /** The recipient. */
  name: string;
  /** Street and building. 10 at most. */
  lines: string[];
  /** The town or city. */
  city: string;
  /** Where the country has them. */
  postalCode: string | null;
  /** As it was given. */
  country: string;
}

/** Where an order ships to. Each text may have 255 characters. */
export interface AddressInput {
  /** The recipient. */
  readonly name: string;
  /** Street and building. 10 at most. */
  readonly lines: readonly string[];
  /** The town or city. */
  readonly city: string;
  /** Up to 32 characters. */
  readonly postalCode?: string | null;
  /** A name or a code. */
  readonly country: string;
}

/** A credential for a program. Only a hash of its secret is stored. */
export interface ApiKey {
  /** Opaque, and unique across types. */
  id: string;
  /** A name for people. */
  name: string;
  /** What it may do. */
  role: { name: string };
  /** When it was revoked. */
  revokedAt: string | null;
  /** When it was made. */
  createdAt: string;
}

/** A page of API keys. */
export interface ApiKeyConnection {
  /** The records alone. */
  nodes: ApiKey[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new API key. */
export interface ApiKeyCreateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** A name for people. */
  readonly name: string;
  /** The name of its role. */
  readonly role: string;
}

/** The result of a mutation on an API key. */
export interface ApiKeyResult {
  apiKey: ApiKey;
  secret: string | null;
  replayed: boolean;
}

/** The end of an API key. */
export interface ApiKeyRevokeInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The API key's id. */
  readonly apiKey: string;
}

/** A new secret for an API key. */
export interface ApiKeyRotateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The API key's id. */
  readonly apiKey: string;
  /** How long the secret before it stays valid. 0 by default, and 30 days at most. */
  readonly graceSeconds?: number | null;
}

export interface ApiKeysQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

export interface BalanceAtQuery {
  readonly code: string;
  readonly time: Date | string;
}

/** Another tenant's right to order here. */
export interface BuyerGrant {
  /** The tenant that may order, without its name. */
  buyer: { slug: string };
  /** The account here that it pays from. */
  account: { code: string };
}

/** A page of grants. */
export interface BuyerGrantConnection {
  /** The records alone. */
  nodes: BuyerGrant[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** The result of a mutation on a grant. */
export interface BuyerGrantResult {
  grant: BuyerGrant;
}

/** The end of a grant. */
export interface BuyerGrantRevokeInput {
  /** The slug of the tenant that may no longer order. */
  readonly buyer: string;
}

/** A grant as it shall be. */
export interface BuyerGrantSetInput {
  /** The slug of the tenant that may order. */
  readonly buyer: string;
  /** The code of the account here that it pays from. */
  readonly account: string;
}

export interface BuyerGrantsQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** What a user means to buy, in one currency. */
export interface Cart {
  /** In the order in which they were added. 2,000 at most. */
  lines: CartLine[];
}

/** A checkout. */
export interface CartCheckoutInput {
  /** An idempotency key. */
  readonly key: string;
  /** Up to 100, which together may not exceed the total. */
  readonly payments?: readonly PaymentInput[] | null;
  /** Where it ships to. */
  readonly shipTo?: AddressInput | null;
  /** The total that the buyer saw. If it is another by now, the checkout is refused with INVALID_STATE. */
  readonly expectedTotal?: string | number | null;
}

/** Some units of one product in a cart. */
export interface CartLine {
  /** The product as it is now. */
  product: Product;
  /** How many units. */
  quantity: number;
}

/** A line of a cart as it shall be. */
export interface CartLineSetInput {
  /** The product's SKU. */
  readonly sku: string;
  /** Zero removes the line. */
  readonly quantity: number;
}

/** The result of a mutation on a cart. */
export interface CartResult {
  cart: Cart;
}

/** What a user pays on top of an amount: `fixed` plus `percent` of it, rounded up. */
export interface Commission {
  /** Who receives it. */
  to: { code: string };
  /** The fixed part. */
  fixed: Money;
  /** From 0 to 100. */
  percent: string;
}

export interface CommissionQuery {
  readonly currency: string;
}

/** The result of a mutation on a commission. */
export interface CommissionResult {
  commission: Commission;
}

/** A currency's commission. With neither part, there is none. */
export interface CommissionSetInput {
  /** The currency's code. */
  readonly currency: string;
  /** The code of the account that receives it. */
  readonly to: string;
  /** Zero by default. */
  readonly fixed?: string | number | null;
  /** From 0 to 100, and zero by default. */
  readonly percent?: string | number | null;
}

/** A unit in which accounts are kept. */
export interface Currency {
  /** In capitals. */
  code: string;
  /** How many digits an amount has after the point. */
  decimals: number;
}

/** A page of currencies. */
export interface CurrencyConnection {
  /** The records alone. */
  nodes: Currency[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new currency. */
export interface CurrencyCreateInput {
  /** 2 to 32 letters, digits or underscores, the first a letter. It is stored in capitals. */
  readonly code: string;
  /** From 0 to 18. */
  readonly decimals: number;
}

export interface CurrencyQuery {
  readonly code: string;
}

/** The result of a mutation on a currency. */
export interface CurrencyResult {
  currency: Currency;
}

export interface CustomCurrenciesQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

export interface DeliveriesQuery {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly status?: 'PENDING' | 'DELIVERED' | 'FAILED' | null;
}

/** One webhook call, mail or SMS. */
export interface Delivery {
  /** For `deliveryRetry`. */
  id: string;
  /** A webhook's id, `mail` or `sms`. */
  receiver: string;
  /** The event that a webhook call tells of. */
  eventId: string | null;
  /** That event's type. */
  eventType: string | null;
  /** Where it stands. */
  status: 'PENDING' | 'DELIVERED' | 'FAILED' | (string & {});
  /** How often it has been tried. */
  attempts: number;
  /** Why the last failed attempt failed. */
  lastError: string | null;
  /** When it is next due, if it is pending. */
  nextAttemptAt: string | null;
  /** When it came to be. */
  createdAt: string;
}

/** A page of deliveries. */
export interface DeliveryConnection {
  /** The records alone. */
  nodes: Delivery[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** The result of a mutation on a delivery. */
export interface DeliveryResult {
  delivery: Delivery;
}

/** A delivery to send again. */
export interface DeliveryRetryInput {
  /** The delivery's id. */
  readonly delivery: string;
}

/** One line of a statement: one side of one posting. */
export interface Entry {
  /** The transfer that made it. */
  transfer: { id: string; description: string | null };
  /** Negative for money out. */
  amount: Money;
  /** The account's balance with this entry. */
  balanceAfter: Money;
  /** Its transfer's time, which is never before the previous entry's. */
  createdAt: string;
  /** Its link in the account's hash chain. It covers this entry and all before it. */
  hash: string;
}

/** A page of a statement. */
export interface EntryConnection {
  /** The records alone. */
  nodes: Entry[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** Something that was committed. */
export interface Event {
  /** Unique, and the same in a webhook call. */
  id: string;
  /** Pass it as `after` to go on behind this event. */
  cursor: string;
  /** From the query `eventTypes`. */
  type: string;
  /** The id of the record that it is about. */
  subjectId: string;
  /** When it happened. */
  createdAt: string;
}

/** A commission that the sender pays on top: `fixed` plus `percent` of the amount, rounded half to even. */
export interface FeeInput {
  /** The code of the account that receives it. */
  readonly to: string;
  /** In the transfer's currency. */
  readonly fixed?: string | number | null;
  /** From 0 to 100. */
  readonly percent?: string | number | null;
}

/** Funds that are set aside for one payee. They stay in the payer's balance, and are not available. */
export interface Hold {
  /** Opaque, and unique across types. */
  id: string;
  /** Where it stands. */
  status: 'PENDING' | 'CAPTURED' | 'RELEASED' | 'EXPIRED' | (string & {});
  /** Who pays. */
  from: { code: string };
  /** Who receives. */
  to: { code: string };
  /** What was reserved at first. */
  amount: Money;
  /** What has been paid. */
  captured: Money;
  /** What it is for. Its captures have the same description. */
  description: string | null;
  /** The caller's own data. Its captures have the same. */
  metadata: unknown;
  /** The moment from which its funds are free, if it has not ended before. Null for the hold of a joint order. */
  expiresAt: string | null;
  /** When it was made. */
  createdAt: string;
}

/** A payment from a hold. */
export interface HoldCaptureInput {
  /** An idempotency key. */
  readonly key: string;
  /** The hold's id. */
  readonly hold: string;
  /** By default all that is left. */
  readonly amount?: string | number | null;
  /** A final capture releases the rest. So long as none is final and something is left, the hold stays PENDING. */
  readonly final?: boolean | null;
}

/** A page of holds. */
export interface HoldConnection {
  /** The records alone. */
  nodes: Hold[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new hold. */
export interface HoldCreateInput {
  /** An idempotency key. */
  readonly key: string;
  /** The code of the account that pays. */
  readonly from: string;
  /** The code of the account that receives. */
  readonly to: string;
  /** Above zero. */
  readonly amount: string | number;
  /** The currency of every account involved, in any letter case. */
  readonly currency: string;
  /** In the future. By default in 7 days. */
  readonly expiresAt?: Date | string | null;
  /** What it is for, in up to 1,000 characters. */
  readonly description?: string | null;
  /** The caller's own data. */
  readonly metadata?: unknown;
}

export interface HoldQuery {
  readonly id?: string | null;
  readonly key?: string | null;
}

/** The end of a hold. */
export interface HoldReleaseInput {
  /** An idempotency key. */
  readonly key: string;
  /** The hold's id. */
  readonly hold: string;
}

/** The result of a mutation on a hold. */
export interface HoldResult {
  hold: Hold;
  transfer: Transfer | null;
  replayed: boolean;
}

export interface HoldsQuery {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly account?: string | null;
  readonly status?: 'PENDING' | 'CAPTURED' | 'RELEASED' | 'EXPIRED' | null;
}

/** One order with several tenants, as its buyer has it. */
export interface JointOrder {
  /** Opaque, and unique across types. */
  id: string;
  /** How far it has got. */
  status: 'PENDING' | 'PLACED' | 'ABANDONED' | (string & {});
  /** The tenant that placed it. */
  buyer: { slug: string };
  /** In the order of the input, and 20 at most. Empty unless it is PLACED. */
  parts: JointOrderPart[];
  /** Why it was abandoned. */
  reason: string | null;
  /** When it was made. */
  createdAt: string;
}

/** A page of joint orders. */
export interface JointOrderConnection {
  /** The records alone. */
  nodes: JointOrder[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new joint order. */
export interface JointOrderCreateInput {
  /** An idempotency key, in the buyer's space of keys. */
  readonly key: string;
  /** 1 to 20 parts, with at most 2,000 lines in all. */
  readonly parts: readonly JointOrderPartInput[];
}

/** What one seller has of a joint order. */
export interface JointOrderPart {
  /** The seller. */
  tenant: { slug: string };
  /** The order in the seller's books, as it is now. The buyer sees its lines, products, payments and refunds. */
  order: Order;
}

/** What is ordered from one seller. */
export interface JointOrderPartInput {
  /** The seller's slug. */
  readonly tenant: string;
  /** The currency of every line. */
  readonly currency: string;
  /** The seller's products. Only the root key may set a `unitPrice`. */
  readonly lines: readonly OrderLineInput[];
  /** From accounts in that tenant, not by card. They must cover the total, and with none the granted account pays it. The root key uses no grant, and may leave a part unpaid. */
  readonly payments?: readonly PaymentInput[] | null;
}

export interface JointOrderQuery {
  readonly id?: string | null;
  readonly key?: string | null;
}

/** The result of a mutation on a joint order. */
export interface JointOrderResult {
  jointOrder: JointOrder;
  replayed: boolean;
}

export interface JointOrdersQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** An exact amount of one currency. */
export interface Money {
  /** In major units, with all of the currency's decimals. */
  amount: string;
  /** The same amount as a whole number of the smallest unit, such as cents. */
  minorUnits: string;
  /** The currency's code, in capitals. */
  currency: string;
}

export interface MovementsQuery {
  readonly sku: string;
  readonly first?: number | null;
  readonly after?: string | null;
}

/** Every query and mutation of the API. */
export interface Operations {
  /** The account with this code, if there is one. */
  readonly account: (query: AccountQuery) => Promise<Account | null>;
  /** All accounts, or those whose code starts with `codePrefix` or that are in `currency`. */
  readonly accounts: (query?: AccountsQuery) => Promise<AccountConnection>;
  /** The caller's cart. Null for an API key. */
  readonly cart: () => Promise<Cart | null>;
  /** The currency with this code, of ISO 4217 or custom, if there is one. */
  readonly currency: (query: CurrencyQuery) => Promise<Currency | null>;
  /** The currencies that were added with `currencyCreate`. */
  readonly customCurrencies: (query?: CustomCurrenciesQuery) => Promise<CurrencyConnection>;
  /** What users pay when they move money in this currency, if anything is set. */
  readonly commission: (query: CommissionQuery) => Promise<Commission | null>;
  /** Every type of event. 100 at most. */
  readonly eventTypes: () => Promise<string[]>;
  /** The webhooks that have not been deleted. */
  readonly webhooks: (query?: WebhooksQuery) => Promise<WebhookConnection>;
  /** Webhook calls, mail and SMS: all, or those with this status. */
  readonly deliveries: (query?: DeliveriesQuery) => Promise<DeliveryConnection>;
  /** The hold with this id, or the one that a mutation with this key acted on. Give one of the two. */
  readonly hold: (query?: HoldQuery) => Promise<Hold | null>;
  /** All holds, or those that `account` pays or receives, or that have this status. */
  readonly holds: (query?: HoldsQuery) => Promise<HoldConnection>;
  /** The order with this id or this reference. Give one of the two. */
  readonly order: (query?: OrderQuery) => Promise<Order | null>;
  /** All orders, or those with this status. */
  readonly orders: (query?: OrdersQuery) => Promise<OrderConnection>;
  /** The product with this SKU, if there is one. */
  readonly product: (query: ProductQuery) => Promise<Product | null>;
  /** All products. */
  readonly products: (query?: ProductsQuery) => Promise<ProductConnection>;
  /** Every permission that a role can hold. 100 at most. */
  readonly permissions: () => Promise<Permission[]>;
  /** The role with this name, if there is one. */
  readonly role: (query: RoleQuery) => Promise<Role | null>;
  /** All roles. */
  readonly roles: (query?: RolesQuery) => Promise<RoleConnection>;
  /** All API keys, revoked ones included. */
  readonly apiKeys: (query?: ApiKeysQuery) => Promise<ApiKeyConnection>;
  /** The request's own tenant. The root key may name any other. */
  readonly tenant: (query?: TenantQuery) => Promise<Tenant | null>;
  /** All tenants but `default`, which always exists. For the root key alone. */
  readonly tenants: (query?: TenantsQuery) => Promise<TenantConnection>;
  /** The tenants that may order here. */
  readonly buyerGrants: (query?: BuyerGrantsQuery) => Promise<BuyerGrantConnection>;
  /** One of this tenant's joint orders, by exactly one of its id and the key that placed it. */
  readonly jointOrder: (query?: JointOrderQuery) => Promise<JointOrder | null>;
  /** The joint orders that this tenant has placed. */
  readonly jointOrders: (query?: JointOrdersQuery) => Promise<JointOrderConnection>;
  /** The transfer with this id, or the one that was made with this key. Give one of the two. */
  readonly transfer: (query?: TransferQuery) => Promise<Transfer | null>;
  /** All transfers, or those that touch `account`, from `since` up to but not including `until`. */
  readonly transfers: (query?: TransfersQuery) => Promise<TransferConnection>;
  /** The user whose token was sent. Null for an API key. */
  readonly me: () => Promise<User | null>;
  /** The user with this id, username or email. Give one of the three. */
  readonly user: (query?: UserQuery) => Promise<User | null>;
  /** All users. */
  readonly users: (query?: UsersQuery) => Promise<UserConnection>;
  /** The warehouses that were added. `main` always exists, and is not among them. */
  readonly warehouses: (query?: WarehousesQuery) => Promise<WarehouseConnection>;
  /** Its statement, from `since` up to but not including `until`. Paging it neither skips nor repeats, even under writes. */
  readonly statement: (query: StatementQuery) => Promise<EntryConnection | null>;
  /** The balance with every entry up to and including `time`. */
  readonly balanceAt: (query: BalanceAtQuery) => Promise<Money | null>;
  /** Every change of its stock. */
  readonly movements: (query: MovementsQuery) => Promise<StockMovementConnection | null>;
  /** In one warehouse, or in all together. */
  readonly stock: (query: StockQuery) => Promise<Stock | null>;
  /** Opens an account with a balance of zero. */
  readonly accountCreate: (input: AccountCreateInput) => Promise<AccountResult>;
  /** Edits, freezes, reopens or closes an account. */
  readonly accountUpdate: (input: AccountUpdateInput) => Promise<AccountResult>;
  /** Sets how many units of a product the caller's cart holds. It reserves nothing. */
  readonly cartLineSet: (input: CartLineSetInput) => Promise<CartResult>;
  /** Makes an order of the caller's cart at today's prices, and empties it. */
  readonly cartCheckout: (input: CartCheckoutInput) => Promise<OrderResult>;
  /** Adds a currency of your own, such as points or credits. It cannot be changed afterwards. */
  readonly currencyCreate: (input: CurrencyCreateInput) => Promise<CurrencyResult>;
  /** Sets what users pay, on top, for each transfer, split and hold in a currency. */
  readonly commissionSet: (input: CommissionSetInput) => Promise<CommissionResult>;
  /** Has events posted to a URL from now on, signed as Standard Webhooks specifies. */
  readonly webhookCreate: (input: WebhookCreateInput) => Promise<WebhookResult>;
  /** Gives a webhook a new secret. During the grace, calls carry a signature for each. */
  readonly webhookSecretRotate: (input: WebhookSecretRotateInput) => Promise<WebhookResult>;
  /** Ends a webhook, with its pending deliveries. */
  readonly webhookDelete: (input: WebhookDeleteInput) => Promise<WebhookResult>;
  /** Sends a failed or pending delivery now, with a fresh count of attempts. */
  readonly deliveryRetry: (input: DeliveryRetryInput) => Promise<DeliveryResult>;
  /** Reserves funds for a later payment. */
  readonly holdCreate: (input: HoldCreateInput) => Promise<HoldResult>;
  /** Pays all or part of a pending hold. */
  readonly holdCapture: (input: HoldCaptureInput) => Promise<HoldResult>;
  /** Ends a pending hold, and frees what is left of it. */
  readonly holdRelease: (input: HoldReleaseInput) => Promise<HoldResult>;
  /** Reserves stock and takes the payments: all of it, or nothing. */
  readonly orderCreate: (input: OrderCreateInput) => Promise<OrderResult>;
  /** Adds a payment to an order that is CREATED. */
  readonly orderPay: (input: OrderPayInput) => Promise<OrderResult>;
  /** Asks the gateway to cancel a card payment whose result is open. It may have succeeded already. */
  readonly paymentCancel: (input: PaymentCancelInput) => Promise<OrderResult>;
  /** Records the shipment of a paid order, and takes its stock off hand. */
  readonly orderShip: (input: OrderShipInput) => Promise<OrderResult>;
  /** Releases the stock of an order that is not shipped, and refunds it. */
  readonly orderCancel: (input: OrderCancelInput) => Promise<OrderResult>;
  /** Gives money back the way that it came, through the latest payments first. */
  readonly orderRefund: (input: OrderRefundInput) => Promise<OrderResult>;
  /** Pays an order's sellers what waits for them in suspense. */
  readonly orderSettle: (input: OrderSettleInput) => Promise<OrderResult>;
  /** Adds a product, with its opening stock. */
  readonly productCreate: (input: ProductCreateInput) => Promise<ProductResult>;
  /** Edits a product. Orders keep the price that they were placed at. */
  readonly productUpdate: (input: ProductUpdateInput) => Promise<ProductResult>;
  /** Makes a role, or replaces its permissions. The caller must hold all of them, old and new. */
  readonly roleSet: (input: RoleSetInput) => Promise<RoleResult>;
  /** Replaces a user's roles. The caller must hold every permission of those that are added or removed. */
  readonly userRolesSet: (input: UserRolesSetInput) => Promise<UserResult>;
  /** Makes an API key. The caller must hold every permission of its role. */
  readonly apiKeyCreate: (input: ApiKeyCreateInput) => Promise<ApiKeyResult>;
  /** Gives an API key a new secret. */
  readonly apiKeyRotate: (input: ApiKeyRotateInput) => Promise<ApiKeyResult>;
  /** Ends an API key for good. */
  readonly apiKeyRevoke: (input: ApiKeyRevokeInput) => Promise<ApiKeyResult>;
  /** Makes a tenant and its first API key. If it is cut short, send it again. For the root key alone. */
  readonly tenantCreate: (input: TenantCreateInput) => Promise<TenantResult>;
  /** Turns away a tenant's requests. Its data stays, and its scheduled work goes on. For the root key alone. */
  readonly tenantSuspend: (input: TenantSuspendInput) => Promise<TenantResult>;
  /** Ends a suspension. For the root key alone. */
  readonly tenantResume: (input: TenantResumeInput) => Promise<TenantResult>;
  /** Lets another tenant order here, or changes the account that it pays from. */
  readonly buyerGrantSet: (input: BuyerGrantSetInput) => Promise<BuyerGrantResult>;
  /** Takes that right back. Parts that are already placed or prepared stand. */
  readonly buyerGrantRevoke: (input: BuyerGrantRevokeInput) => Promise<BuyerGrantResult>;
  /** Places one order with several tenants, all or none. The request's tenant is the buyer. */
  readonly jointOrderCreate: (input: JointOrderCreateInput) => Promise<JointOrderResult>;
  /** Moves money from one account to another, with an optional commission. */
  readonly transferCreate: (input: TransferCreateInput) => Promise<TransferResult>;
  /** Makes up to 5,000 transfers, in their order. */
  readonly transferBatch: (input: TransferBatchInput) => Promise<TransferBatchResult>;
  /** Divides an amount among several accounts by weight, exactly. */
  readonly transferSplit: (input: TransferSplitInput) => Promise<TransferResult>;
  /** Gives back all or part of a transfer, as a new one. A reversal, and an order's transfer, cannot be reversed. */
  readonly transferReverse: (input: TransferReverseInput) => Promise<TransferResult>;
  /** Makes a user with their profile, settings and wallet, and logs them in. It needs no key while registration is open. */
  readonly userRegister: (input: UserRegisterInput) => Promise<UserResult>;
  /** Gives a token. A username has 10 attempts in 15 minutes. It needs no key, and cannot be @atomic. */
  readonly userLogin: (input: UserLoginInput) => Promise<UserResult>;
  /** Ends the caller's token. */
  readonly userLogout: (input?: UserLogoutInput) => Promise<UserResult>;
  /** Changes the caller's password, ends all their tokens, and gives a new one. It cannot be @atomic. */
  readonly userPasswordChange: (input: UserPasswordChangeInput) => Promise<UserResult>;
  /** Edits the caller's profile. */
  readonly profileUpdate: (input: ProfileUpdateInput) => Promise<UserResult>;
  /** Edits the caller's settings. */
  readonly settingsUpdate: (input: SettingsUpdateInput) => Promise<UserResult>;
  /** Removes a user's confidential data for good, and ends their tokens. Their wallets, transfers and orders stay. */
  readonly userErase: (input: UserEraseInput) => Promise<UserResult>;
  /** Opens a user's wallet in a currency. The server names it. */
  readonly walletCreate: (input: WalletCreateInput) => Promise<AccountResult>;
  /** Sends a code by SMS. A number has 10 starts in 15 minutes. It cannot be @atomic. */
  readonly phoneVerificationStart: (input: PhoneVerificationStartInput) => Promise<PhoneVerificationResult>;
  /** Makes the number the caller's, if the code is right. A code lasts 10 minutes and 5 guesses. It cannot be @atomic. */
  readonly phoneVerificationConfirm: (input: PhoneVerificationConfirmInput) => Promise<PhoneVerificationResult>;
  /** Adds a warehouse. */
  readonly warehouseCreate: (input: WarehouseCreateInput) => Promise<WarehouseResult>;
  /** Adds units to a warehouse, or writes off ones that are not reserved. */
  readonly stockAdjust: (input: StockAdjustInput) => Promise<StockResult>;
  /** Moves units that are not reserved from one warehouse to another: all of them, or none. */
  readonly stockMove: (input: StockMoveInput) => Promise<StockResult>;
}

/** A purchase, with its reserved stock and its payments. */
export interface Order {
  /** Opaque, and unique across types. */
  id: string;
  /** Unique among orders. */
  reference: string;
  /** Where it is in its life. */
  status: 'CREATED' | 'PROCESSING' | 'SHIPPED' | 'CANCELLED' | (string & {});
  /** How far it is paid. */
  paymentStatus:
    'PENDING' | 'PARTIALLY_PAID' | 'PAID' | 'PAYMENT_FAILED' | 'PARTIALLY_REFUNDED' | 'REFUNDED' | (string & {});
  /** The user who buys. Null, with no error, for a caller who may not read them. */
  customer: { id: string } | null;
  /** For a part of a joint order, the tenant that placed it. */
  buyer: { slug: string } | null;
  /** That joint order's id, in the buyer's books. */
  jointOrderId: string | null;
  /** As they were given. 2,000 at most. */
  lines: OrderLine[];
  /** What was taken off the lines' totals. */
  discount: Money;
  /** What is payable. */
  total: Money;
  /** What has been paid. */
  paid: Money;
  /** Oldest first. 100 at most. */
  payments: Payment[];
  /** The refunds that succeeded. */
  refunded: Money;
  /** Oldest first. After 2,000, only all that is left can be refunded. */
  refunds: Refund[];
  /** Where it ships to. */
  shipTo: Address | null;
  /** Once it is SHIPPED. */
  shipment: Shipment | null;
  /** The caller's own data. */
  metadata: unknown;
  /** While it is CREATED: when it is cancelled, unless it is paid in full by then. */
  expiresAt: string | null;
  /** When it was placed. */
  createdAt: string;
}

/** An order to call off. */
export interface OrderCancelInput {
  /** An idempotency key. */
  readonly key: string;
  /** The order's id. */
  readonly order: string;
}

/** A page of orders. */
export interface OrderConnection {
  /** The records alone. */
  nodes: Order[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new order. */
export interface OrderCreateInput {
  /** An idempotency key. */
  readonly key: string;
  /** The currency of every product and account involved, in any letter case. */
  readonly currency: string;
  /** From 1 to 2,000. */
  readonly lines: readonly OrderLineInput[];
  /** Up to 100, which together may not exceed the total. */
  readonly payments?: readonly PaymentInput[] | null;
  /** The user who buys. Only an API key may name one; a user buys as themselves. */
  readonly customer?: string | null;
  /** From 0 to 100. It is rounded once, on the order. Only an API key may set it. */
  readonly discountPercent?: string | number | null;
  /** Unique among orders, and generated when absent. */
  readonly reference?: string | null;
  /** Where it ships to. */
  readonly shipTo?: AddressInput | null;
  /** The caller's own data. */
  readonly metadata?: unknown;
}

/** Some units of one product, at one price. */
export interface OrderLine {
  /** Opaque, and unique among all lines. */
  id: string;
  /** The product as it is now. */
  product: { sku: string };
  /** How many units. */
  quantity: number;
  /** The price when the order was placed. */
  unitPrice: Money;
  /** Quantity times unit price, before any discount. */
  total: Money;
  /** Its share of the order's discount. */
  discount: Money;
  /** How many of its units were refunded. */
  refundedQuantity: number;
}

/** A line of a new order. A SKU may be on several lines. */
export interface OrderLineInput {
  /** The product's SKU. */
  readonly sku: string;
  /** Above zero. */
  readonly quantity: number;
  /** The product's price by default. Only an API key may set it. */
  readonly unitPrice?: string | number | null;
}

/** A further payment. */
export interface OrderPayInput {
  /** An idempotency key. */
  readonly key: string;
  /** The order's id. */
  readonly order: string;
  /** How it is paid. */
  readonly payment: PaymentInput;
}

export interface OrderQuery {
  readonly id?: string | null;
  readonly reference?: string | null;
}

/** A refund, by lines or by amount; with neither, all that is left. */
export interface OrderRefundInput {
  /** An idempotency key. */
  readonly key: string;
  /** The order's id. */
  readonly order: string;
  /** Each is worth its price less its share of the discount, and comes from its seller. */
  readonly lines?: readonly RefundLineInput[] | null;
  /** It comes from the sellers in proportion. */
  readonly amount?: string | number | null;
  /** Whether the units go back into stock. Not with `amount`. */
  readonly restock?: boolean | null;
}

/** The result of a mutation on an order. */
export interface OrderResult {
  order: Order;
  replayed: boolean;
}

/** An order with money in suspense. */
export interface OrderSettleInput {
  /** An idempotency key. */
  readonly key: string;
  /** The order's id. */
  readonly order: string;
}

/** A shipment. */
export interface OrderShipInput {
  /** An idempotency key. */
  readonly key: string;
  /** The order's id. */
  readonly order: string;
  /** The carrier's code for it. */
  readonly trackingCode?: string | null;
}

export interface OrdersQuery {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly status?: 'CREATED' | 'PROCESSING' | 'SHIPPED' | 'CANCELLED' | null;
}

/** Where a page lies in its list. */
export interface PageInfo {
  /** Whether more records follow. */
  hasNextPage: boolean;
  /** Pass it as `after`, with the same filters, for the next page. Null on an empty page. */
  endCursor: string | null;
}

/** Money that was paid towards an order. */
export interface Payment {
  /** Opaque, and unique across types. */
  id: string;
  /** Unique among payments. */
  reference: string;
  /** Where it stands. */
  status: 'PENDING' | 'REQUIRES_ACTION' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED' | (string & {});
  /** How much. */
  amount: Money;
  /** The transfer that took the money. */
  transfer: { id: string } | null;
  /** Why the gateway declined it. */
  failureReason: string | null;
  /** What the buyer must do, in REQUIRES_ACTION. */
  nextAction: PaymentAction | null;
}

/** What the buyer must do for a payment in REQUIRES_ACTION. */
export interface PaymentAction {
  /** For the gateway's library in the browser. */
  clientSecret: string | null;
  /** Where to send the buyer, if the gateway gave an address. */
  redirectUrl: string | null;
}

/** A payment to call off. */
export interface PaymentCancelInput {
  /** An idempotency key. */
  readonly key: string;
  /** The payment's id. */
  readonly payment: string;
}

/** A payment towards an order. */
export interface PaymentInput {
  /** The code of the account that pays. */
  readonly account?: string | null;
  /** The gateway's token; a payment has either this or `account`. A declined card is no refusal: the order is stored with PAYMENT_FAILED and may be paid again. */
  readonly card?: string | null;
  /** By default what is still due after the payments before it. If that is nothing, the payment is left out. */
  readonly amount?: string | number | null;
  /** Unique among payments, and generated when absent. */
  readonly reference?: string | null;
}

/** Something that a role can allow. To write an area includes to read it. */
export interface Permission {
  /** Such as `accounts:read`. */
  name: string;
  /** What it allows. */
  description: string;
}

/** A guess at a code. */
export interface PhoneVerificationConfirmInput {
  /** What `phoneVerificationStart` returned. */
  readonly verificationId: string;
  /** The six digits of the latest SMS. */
  readonly code: string;
}

/** The result of a mutation on a phone verification. */
export interface PhoneVerificationResult {
  verificationId: string | null;
}

/** A request for a code. A user's starts for one number, each within 15 minutes of the last, keep one id. */
export interface PhoneVerificationStartInput {
  /** With its country code, behind + or 00. Spaces, dashes, dots and brackets do not matter. */
  readonly phone: string;
}

/** An amount that goes from one account to another. A posting of zero is left out. */
export interface Posting {
  /** Who pays. */
  from: { code: string };
  /** Who receives. */
  to: { code: string };
  /** Always above zero. */
  amount: Money;
}

/** Something that can be ordered. */
export interface Product {
  /** Opaque, and unique across types. */
  id: string;
  /** The name by which inputs refer to it. It never changes. */
  sku: string;
  /** A name for people. */
  name: string;
  /** For one unit. */
  price: Money;
  /** Counts edits, from 1. Changes of stock do not count. */
  version: number;
  /** In one warehouse, or in all together. */
  stock: Stock;
  /** When it was added. */
  createdAt: string;
}

/** A page of products. */
export interface ProductConnection {
  /** The records alone. */
  nodes: Product[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new product. */
export interface ProductCreateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** Any printable text of up to 128 characters, trimmed. */
  readonly sku: string;
  /** A name for people, of up to 255 characters. */
  readonly name: string;
  /** The currency of its price, in any letter case. */
  readonly currency: string;
  /** May be zero. */
  readonly price: string | number;
  /** Opening stock, in the warehouse `main`. */
  readonly stock?: number | null;
  /** The account that its sales are paid to. By default `sales:<currency>`, made when first needed. */
  readonly account?: string | null;
}

export interface ProductQuery {
  readonly sku: string;
}

/** The result of a mutation on a product. */
export interface ProductResult {
  product: Product;
  replayed: boolean;
}

/** An edit of a product. What is left out stays as it is. */
export interface ProductUpdateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The product's SKU. */
  readonly sku: string;
  /** The edit is refused with VERSION_CONFLICT unless the product has this version. */
  readonly expectedVersion?: number | null;
  /** A name for people. */
  readonly name?: string | null;
  /** May be zero. */
  readonly price?: string | number | null;
}

export interface ProductsQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** What a user says of themselves. */
export interface Profile {
  /** Up to 255 characters. */
  fullName: string | null;
  /** Up to 1,000 characters. */
  bio: string | null;
  /** Up to 255 characters. */
  location: string | null;
  /** The number that they last verified, in E.164 form. */
  phone: string | null;
  /** Whether they have verified a number. */
  phoneVerified: boolean;
}

/** An edit of a profile. What is left out stays, and null removes a value. */
export interface ProfileUpdateInput {
  /** Up to 255 characters. */
  readonly fullName?: string | null;
  /** Up to 1,000 characters. */
  readonly bio?: string | null;
  /** Up to 255 characters. */
  readonly location?: string | null;
}

/** Money that goes back through one payment. */
export interface Refund {
  /** Opaque, and unique across types. */
  id: string;
  /** The payment that it goes back through. */
  payment: { id: string };
  /** Where it stands. */
  status: 'PENDING' | 'SUCCEEDED' | 'FAILED' | (string & {});
  /** How much. */
  amount: Money;
  /** When it was made. */
  createdAt: string;
}

/** Some units of one line. */
export interface RefundLineInput {
  /** The line's id. */
  readonly line: string;
  /** Above zero. */
  readonly quantity: number;
}

/** A named set of permissions, for API keys and users. */
export interface Role {
  /** The name by which inputs refer to it. */
  name: string;
  /** 100 at most. */
  permissions: string[];
}

/** A page of roles. */
export interface RoleConnection {
  /** The records alone. */
  nodes: Role[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

export interface RoleQuery {
  readonly name: string;
}

/** The result of a mutation on a role. */
export interface RoleResult {
  role: Role;
}

/** A role as it shall be. */
export interface RoleSetInput {
  /** Any printable text of up to 128 characters, trimmed. */
  readonly name: string;
  /** From the query `permissions`. */
  readonly permissions: readonly string[];
}

export interface RolesQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** An edit of settings. What is left out stays. */
export interface SettingsUpdateInput {
  /** Any name of up to 32 characters. */
  readonly theme?: string | null;
  /** Whether they want notifications by mail. */
  readonly emailNotifications?: boolean | null;
  /** A language tag, such as `pt-BR`. */
  readonly language?: string | null;
}

/** One receiver's part of a split. */
export interface ShareInput {
  /** The code of the account that receives. */
  readonly to: string;
  /** Above zero. */
  readonly weight: number;
}

/** An order's departure. */
export interface Shipment {
  /** The carrier's code for it. */
  trackingCode: string | null;
  /** When it was recorded. */
  shippedAt: string;
}

export interface StatementQuery {
  readonly code: string;
  readonly first?: number | null;
  readonly after?: string | null;
  readonly since?: Date | string | null;
  readonly until?: Date | string | null;
}

/** A count of units. An order reserves stock; shipping takes it off hand. */
export interface Stock {
  /** In the warehouse, reserved or not. */
  onHand: number;
  /** Promised to orders. */
  reserved: number;
  /** On hand and not reserved. */
  available: number;
}

/** A delivery, a count or a write-off. */
export interface StockAdjustInput {
  /** An idempotency key. */
  readonly key: string;
  /** The product's SKU. */
  readonly sku: string;
  /** The warehouse's code. */
  readonly warehouse?: string | null;
  /** Negative to take units away. Not zero. */
  readonly change: number;
  /** For the movement log. */
  readonly reason?: string | null;
}

/** A move between warehouses. */
export interface StockMoveInput {
  /** An idempotency key. */
  readonly key: string;
  /** The product's SKU. */
  readonly sku: string;
  /** The code of the warehouse that gives. */
  readonly from: string;
  /** The code of the warehouse that receives. */
  readonly to: string;
  /** Above zero. */
  readonly quantity: number;
}

/** One change of a product's stock in one warehouse. */
export interface StockMovement {
  /** The warehouse's code. */
  warehouse: string;
  /** Negative for units that left. */
  onHandChange: number;
  /** Negative for units that were released or shipped. */
  reservedChange: number;
  /** Why, for people. */
  reason: string;
  /** The order that caused it. Null, with no error, for a caller who may not read it. */
  order: { id: string } | null;
  /** When it happened. */
  createdAt: string;
}

/** A page of movements. */
export interface StockMovementConnection {
  /** The records alone. */
  nodes: StockMovement[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

export interface StockQuery {
  readonly sku: string;
  readonly warehouse?: string | null;
}

/** The result of a mutation on stock. */
export interface StockResult {
  product: Product;
  replayed: boolean;
}

/** An organization with books of its own. A request names it by subdomain, or in the header `Tillbook-Tenant`. */
export interface Tenant {
  /** The name by which requests refer to it. */
  slug: string;
  /** A name for people. */
  name: string | null;
  /** Whether it takes requests. For the root key alone. */
  status: 'CREATING' | 'ACTIVE' | 'SUSPENDED' | (string & {}) | null;
  /** The name of the cluster that has its databases. For the root key alone. */
  cluster: string | null;
  /** When it was made. For the root key alone, and null for `default`. */
  createdAt: string | null;
}

/** A page of tenants. */
export interface TenantConnection {
  /** The records alone. */
  nodes: Tenant[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new tenant. */
export interface TenantCreateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** 1 to 32 small letters, digits or dashes, with no dash at either end. */
  readonly slug: string;
  /** A name for people. */
  readonly name?: string | null;
  /** One of the configured MongoDB clusters, `main` by default. The API never takes a connection string. */
  readonly cluster?: string | null;
}

export interface TenantQuery {
  readonly slug?: string | null;
}

/** The result of a mutation on a tenant. */
export interface TenantResult {
  tenant: Tenant;
  apiKey: string | null;
  replayed: boolean;
}

/** A tenant to resume. */
export interface TenantResumeInput {
  /** Its slug. */
  readonly slug: string;
}

/** A tenant to suspend. */
export interface TenantSuspendInput {
  /** Its slug. */
  readonly slug: string;
}

export interface TenantsQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** Postings that were made together. A transfer never changes. */
export interface Transfer {
  /** Opaque, and unique across types. */
  id: string;
  /** The key that it was made with. Null for an order's transfers, and for a user who did not make it. */
  key: string | null;
  /** The payment first, then any commission. 2,000 at most. A user sees those that touch their own wallet. */
  postings: Posting[];
  /** What it is for. */
  description: string | null;
  /** The caller's own data. */
  metadata: unknown;
  /** The transfer that this one reverses. */
  reverses: { id: string } | null;
  /** The hold that it captures. */
  hold: { id: string } | null;
  /** When it was made. */
  createdAt: string;
}

/** Many transfers in one request. */
export interface TransferBatchInput {
  /** From 1 to 5,000. Each sees those before it, and one that repeats an earlier one's key is a replay. */
  readonly transfers: readonly TransferCreateInput[];
  /** Whether one refusal refuses them all. */
  readonly atomic?: boolean | null;
}

/** The result of a batch. */
export interface TransferBatchResult {
  results: TransferPayload[];
}

/** A page of transfers. */
export interface TransferConnection {
  /** The records alone. */
  nodes: Transfer[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new transfer. */
export interface TransferCreateInput {
  /** An idempotency key. */
  readonly key: string;
  /** The code of the account that pays. */
  readonly from: string;
  /** The code of the account that receives. */
  readonly to: string;
  /** Above zero. */
  readonly amount: string | number;
  /** The currency of every account involved, in any letter case. */
  readonly currency: string;
  /** A commission, on top of the amount. A user may not choose it, and pays the operator's. */
  readonly fee?: FeeInput | null;
  /** What it is for, in up to 1,000 characters. */
  readonly description?: string | null;
  /** The caller's own data. */
  readonly metadata?: unknown;
}

/** The result of a mutation on a transfer. */
export interface TransferPayload {
  /** Null when the mutation was refused. */
  transfer: Transfer | null;
  /** Whether the key had been used before, so that this call changed nothing. */
  replayed: boolean;
  /** Why the mutation was refused. Empty on success, and 20 at most. */
  errors: UserError[];
}

export interface TransferQuery {
  readonly id?: string | null;
  readonly key?: string | null;
}

/** The result of a mutation on a transfer. */
export interface TransferResult {
  transfer: Transfer;
  replayed: boolean;
}

/** A new reversal. A partial one is divided in proportion to what remains of each posting. */
export interface TransferReverseInput {
  /** An idempotency key. */
  readonly key: string;
  /** The id of the transfer to reverse. */
  readonly transfer: string;
  /** Leaves the fee aside, and defaults to all that is not yet reversed. */
  readonly amount?: string | number | null;
  /** Whether the same share of the remaining fee is returned too. A user's reversal never returns it. */
  readonly includeFee?: boolean | null;
  /** What it is for, in up to 1,000 characters. */
  readonly description?: string | null;
  /** The caller's own data. */
  readonly metadata?: unknown;
}

/** A new split. Minor units that are left over go to the largest remainders, the earlier share first. */
export interface TransferSplitInput {
  /** An idempotency key. */
  readonly key: string;
  /** The code of the account that pays. */
  readonly from: string;
  /** What the shares sum to. */
  readonly amount: string | number;
  /** The currency of every account involved, in any letter case. */
  readonly currency: string;
  /** From 1 to 1,000. */
  readonly shares: readonly ShareInput[];
  /** What it is for, in up to 1,000 characters. */
  readonly description?: string | null;
  /** The caller's own data. */
  readonly metadata?: unknown;
}

export interface TransfersQuery {
  readonly first?: number | null;
  readonly after?: string | null;
  readonly account?: string | null;
  readonly since?: Date | string | null;
  readonly until?: Date | string | null;
}

/** A person who calls the API with a token of their own. */
export interface User {
  /** Opaque, and unique across types. */
  id: string;
  /** Unique whatever its letter case. `(erased)` after an erasure. */
  username: string;
  /** Unique whatever its letter case. It has not been verified. */
  email: string | null;
  /** What they say of themselves. */
  profile: Profile;
  /** Their preferences. */
  settings: UserSettings;
  /** What they may do beyond their own. 100 at most. */
  roles: { name: string }[];
  /** The balance of their bonus marks. */
  bonusMarks: number;
  /** Their wallets, one for each currency. 1,000 at most. */
  accounts: Account[];
  /** When their confidential data was removed. */
  erasedAt: string | null;
  /** When they registered. */
  createdAt: string;
}

/** A page of users. */
export interface UserConnection {
  /** The records alone. */
  nodes: User[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** An erasure. */
export interface UserEraseInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The user's id. */
  readonly user: string;
}

/** Why a mutation was refused. A refused mutation stores nothing (but a count of wrong guesses) and leaves its key unused. A refusal or BUSY speaks of this attempt only: after any lost answer, keep the same key.  Everything else is a top-level error with one of these `extensions.code` values: UNAUTHENTICATED, FORBIDDEN, BUSY (nothing stored: try again), OUTCOME_UNKNOWN (send it again with the same key), ROLLED_BACK, INTERNAL_SERVER_ERROR, or Apollo's own for a malformed request. */
export interface UserError {
  /** The kind of refusal, for programs. */
  code:
    | 'INVALID_INPUT'
    | 'NOT_FOUND'
    | 'ALREADY_EXISTS'
    | 'KEY_REUSED'
    | 'INSUFFICIENT_FUNDS'
    | 'CURRENCY_MISMATCH'
    | 'ACCOUNT_UNAVAILABLE'
    | 'OUT_OF_STOCK'
    | 'INVALID_STATE'
    | 'AMOUNT_EXCEEDED'
    | 'VERSION_CONFLICT'
    | 'RATE_LIMITED'
    | 'INVALID_CREDENTIALS'
    | (string & {});
  /** The cause, for people. Its wording may change. */
  message: string;
  /** The path within `input` to the value at fault, such as `["lines", "2", "sku"]`. */
  field: string[] | null;
}

/** A login. */
export interface UserLoginInput {
  /** In any letter case. */
  readonly username: string;
  /** The user's password. */
  readonly password: string;
}

/** A logout. */
export interface UserLogoutInput {
  /** Whether to end the user's other tokens too. */
  readonly everywhere?: boolean | null;
}

/** A change of password. */
export interface UserPasswordChangeInput {
  /** It has 10 attempts in 15 minutes. */
  readonly currentPassword: string;
  /** 8 to 1,024 characters. */
  readonly newPassword: string;
}

export interface UserQuery {
  readonly id?: string | null;
  readonly username?: string | null;
  readonly email?: string | null;
}

/** A new user. */
export interface UserRegisterInput {
  /** 1 to 64 letters, digits, dots, dashes or underscores. */
  readonly username: string;
  /** Up to 254 characters. */
  readonly email: string;
  /** 8 to 1,024 characters. */
  readonly password: string;
  /** Up to 255 characters. */
  readonly fullName?: string | null;
  /** Up to 1,000 characters. */
  readonly bio?: string | null;
  /** Up to 255 characters. */
  readonly location?: string | null;
  /** Opens a wallet in this currency with the user. */
  readonly currency?: string | null;
}

/** The result of a mutation on a user. */
export interface UserResult {
  user: User;
  token: string | null;
}

/** A user's roles as they shall be. */
export interface UserRolesSetInput {
  /** The user's id. */
  readonly user: string;
  /** The names of up to 100 roles. */
  readonly roles: readonly string[];
}

/** A user's preferences. */
export interface UserSettings {
  /** `light` at first. */
  theme: string;
  /** On at first. */
  emailNotifications: boolean;
  /** A language tag, `en` at first. */
  language: string;
}

export interface UsersQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** A new wallet. */
export interface WalletCreateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** A currency's code, in any letter case. */
  readonly currency: string;
  /** The id of its owner. By default the caller. */
  readonly user?: string | null;
}

/** A place that holds stock. */
export interface Warehouse {
  /** The name by which inputs refer to it. */
  code: string;
  /** A name for people. */
  name: string | null;
}

/** A page of warehouses. */
export interface WarehouseConnection {
  /** The records alone. */
  nodes: Warehouse[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new warehouse. */
export interface WarehouseCreateInput {
  /** Any printable text of up to 128 characters, trimmed. */
  readonly code: string;
  /** A name for people. */
  readonly name?: string | null;
}

/** The result of a mutation on a warehouse. */
export interface WarehouseResult {
  warehouse: Warehouse;
}

export interface WarehousesQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}

/** A URL that events are posted to. */
export interface Webhook {
  /** Opaque, and unique across types. */
  id: string;
  /** Where they go. */
  url: string;
  /** Empty for all types. 100 at most. */
  types: string[];
  /** When it was deleted. */
  deletedAt: string | null;
  /** When it was made. */
  createdAt: string;
}

/** A page of webhooks. */
export interface WebhookConnection {
  /** The records alone. */
  nodes: Webhook[];
  /** Where the page lies. */
  pageInfo: PageInfo;
}

/** A new webhook. */
export interface WebhookCreateInput {
  /** An idempotency key. */
  readonly key: string;
  /** An http or https URL of a public address, unless the operator allows private ones. */
  readonly url: string;
  /** From the query `eventTypes`. By default all, those of later releases included. */
  readonly types?: readonly string[] | null;
}

/** The end of a webhook. */
export interface WebhookDeleteInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The webhook's id. */
  readonly webhook: string;
}

/** The result of a mutation on a webhook. */
export interface WebhookResult {
  webhook: Webhook;
  secret: string | null;
  replayed: boolean;
}

/** A new secret for a webhook. */
export interface WebhookSecretRotateInput {
  /** An idempotency key. */
  readonly key?: string | null;
  /** The webhook's id. */
  readonly webhook: string;
  /** How long the secret before it stays valid. 0 by default, and 30 days at most. */
  readonly graceSeconds?: number | null;
}

export interface WebhooksQuery {
  readonly first?: number | null;
  readonly after?: string | null;
}
