// Generated from the SDL by `npm run generate`. Do not edit.
import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { Account as AccountRecord } from '../models/account.js';
import type { ApiKey as ApiKeyRecord } from '../models/apiKey.js';
import type { BuyerGrant as BuyerGrantRecord } from '../models/buyerGrant.js';
import type { CartLine as CartLineRecord } from '../models/cart.js';
import type { Commission as CommissionRecord } from '../models/commission.js';
import type { Delivery as DeliveryRecord } from '../models/delivery.js';
import type { PlacedEvent as PlacedEventRecord } from '../events/OutboxStream.js';
import type { Entry as EntryRecord } from '../models/entry.js';
import type { Hold as HoldRecord } from '../models/hold.js';
import type { JointOrder as JointOrderRecord, JointOrderPart as JointOrderPartRecord } from '../models/jointOrder.js';
import type { Money as MoneyRecord } from '../money/amounts.js';
import type { Order as OrderRecord } from '../models/order.js';
import type { PricedLine as PricedLineRecord } from '../shop/orderLines.js';
import type { Party as PartyRecord } from '../ledger/parties.js';
import type { Payment as PaymentRecord } from '../models/payment.js';
import type { Product as ProductRecord } from '../models/product.js';
import type { Refund as RefundRecord } from '../models/refund.js';
import type { Movement as MovementRecord } from '../models/movement.js';
import type { TenantEntry as TenantEntryRecord } from '../models/tenantEntry.js';
import type { Transfer as TransferRecord } from '../models/transfer.js';
import type { Batch as BatchRecord } from '../ledger/transferBatch.js';
import type { User as UserRecord } from '../models/user.js';
import type { Webhook as WebhookRecord } from '../models/webhook.js';
export type Maybe<T> = T | null | undefined;
export type InputMaybe<T> = T | null | undefined;
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  Decimal: { input: string | number; output: string; }
  DateTime: { input: Date; output: Date; }
  JSON: { input: unknown; output: unknown; }
};

export type Query = {
  readonly __typename?: 'Query';
  readonly account?: Maybe<Account>;
  readonly accounts: AccountConnection;
  readonly node?: Maybe<Node>;
  readonly cart?: Maybe<Cart>;
  readonly currency?: Maybe<Currency>;
  readonly customCurrencies: CurrencyConnection;
  readonly commission?: Maybe<Commission>;
  readonly eventTypes: ReadonlyArray<Scalars['String']['output']>;
  readonly webhooks: WebhookConnection;
  readonly deliveries: DeliveryConnection;
  readonly hold?: Maybe<Hold>;
  readonly holds: HoldConnection;
  readonly order?: Maybe<Order>;
  readonly orders: OrderConnection;
  readonly product?: Maybe<Product>;
  readonly products: ProductConnection;
  readonly permissions: ReadonlyArray<Permission>;
  readonly role?: Maybe<Role>;
  readonly roles: RoleConnection;
  readonly apiKeys: ApiKeyConnection;
  readonly tenant?: Maybe<Tenant>;
  readonly tenants: TenantConnection;
  readonly buyerGrants: BuyerGrantConnection;
  readonly jointOrder?: Maybe<JointOrder>;
  readonly jointOrders: JointOrderConnection;
  readonly transfer?: Maybe<Transfer>;
  readonly transfers: TransferConnection;
  readonly me?: Maybe<User>;
  readonly user?: Maybe<User>;
  readonly users: UserConnection;
  readonly warehouses: WarehouseConnection;
};


export type QueryAccountArgs = {
  code: Scalars['String']['input'];
};


export type QueryAccountsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  codePrefix?: InputMaybe<Scalars['String']['input']>;
  currency?: InputMaybe<Scalars['String']['input']>;
};


export type QueryNodeArgs = {
  id: Scalars['ID']['input'];
};


export type QueryCurrencyArgs = {
  code: Scalars['String']['input'];
};


export type QueryCustomCurrenciesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryCommissionArgs = {
  currency: Scalars['String']['input'];
};


export type QueryWebhooksArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryDeliveriesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  status?: InputMaybe<DeliveryStatus>;
};


export type QueryHoldArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
  key?: InputMaybe<Scalars['String']['input']>;
};


export type QueryHoldsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  account?: InputMaybe<Scalars['String']['input']>;
  status?: InputMaybe<HoldStatus>;
};


export type QueryOrderArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
  reference?: InputMaybe<Scalars['String']['input']>;
};


export type QueryOrdersArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  status?: InputMaybe<OrderStatus>;
};


export type QueryProductArgs = {
  sku: Scalars['String']['input'];
};


export type QueryProductsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryRoleArgs = {
  name: Scalars['String']['input'];
};


export type QueryRolesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryApiKeysArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryTenantArgs = {
  slug?: InputMaybe<Scalars['String']['input']>;
};


export type QueryTenantsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryBuyerGrantsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryJointOrderArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
  key?: InputMaybe<Scalars['String']['input']>;
};


export type QueryJointOrdersArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryTransferArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
  key?: InputMaybe<Scalars['String']['input']>;
};


export type QueryTransfersArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  account?: InputMaybe<Scalars['String']['input']>;
  since?: InputMaybe<Scalars['DateTime']['input']>;
  until?: InputMaybe<Scalars['DateTime']['input']>;
};


export type QueryUserArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
  email?: InputMaybe<Scalars['String']['input']>;
};


export type QueryUsersArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};


export type QueryWarehousesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};

export type Mutation = {
  readonly __typename?: 'Mutation';
  readonly accountCreate?: Maybe<AccountPayload>;
  readonly accountUpdate?: Maybe<AccountPayload>;
  readonly cartLineSet?: Maybe<CartPayload>;
  readonly cartCheckout?: Maybe<OrderPayload>;
  readonly currencyCreate?: Maybe<CurrencyPayload>;
  readonly commissionSet?: Maybe<CommissionPayload>;
  readonly webhookCreate?: Maybe<WebhookPayload>;
  readonly webhookSecretRotate?: Maybe<WebhookPayload>;
  readonly webhookDelete?: Maybe<WebhookPayload>;
  readonly deliveryRetry?: Maybe<DeliveryPayload>;
  readonly holdCreate?: Maybe<HoldPayload>;
  readonly holdCapture?: Maybe<HoldPayload>;
  readonly holdRelease?: Maybe<HoldPayload>;
  readonly orderCreate?: Maybe<OrderPayload>;
  readonly orderPay?: Maybe<OrderPayload>;
  readonly paymentCancel?: Maybe<OrderPayload>;
  readonly orderShip?: Maybe<OrderPayload>;
  readonly orderCancel?: Maybe<OrderPayload>;
  readonly orderRefund?: Maybe<OrderPayload>;
  readonly orderSettle?: Maybe<OrderPayload>;
  readonly productCreate?: Maybe<ProductPayload>;
  readonly productUpdate?: Maybe<ProductPayload>;
  readonly roleSet?: Maybe<RolePayload>;
  readonly userRolesSet?: Maybe<UserPayload>;
  readonly apiKeyCreate?: Maybe<ApiKeyPayload>;
  readonly apiKeyRotate?: Maybe<ApiKeyPayload>;
  readonly apiKeyRevoke?: Maybe<ApiKeyPayload>;
  readonly tenantCreate?: Maybe<TenantPayload>;
  readonly tenantSuspend?: Maybe<TenantPayload>;
  readonly tenantResume?: Maybe<TenantPayload>;
  readonly buyerGrantSet?: Maybe<BuyerGrantPayload>;
  readonly buyerGrantRevoke?: Maybe<BuyerGrantPayload>;
  readonly jointOrderCreate?: Maybe<JointOrderPayload>;
  readonly transferCreate?: Maybe<TransferPayload>;
  readonly transferBatch?: Maybe<TransferBatchPayload>;
  readonly transferSplit?: Maybe<TransferPayload>;
  readonly transferReverse?: Maybe<TransferPayload>;
  readonly userRegister?: Maybe<UserPayload>;
  readonly userLogin?: Maybe<UserPayload>;
  readonly userLogout?: Maybe<UserPayload>;
  readonly userPasswordChange?: Maybe<UserPayload>;
  readonly profileUpdate?: Maybe<UserPayload>;
  readonly settingsUpdate?: Maybe<UserPayload>;
  readonly userErase?: Maybe<UserPayload>;
  readonly walletCreate?: Maybe<AccountPayload>;
  readonly phoneVerificationStart?: Maybe<PhoneVerificationPayload>;
  readonly phoneVerificationConfirm?: Maybe<PhoneVerificationPayload>;
  readonly warehouseCreate?: Maybe<WarehousePayload>;
  readonly stockAdjust?: Maybe<StockPayload>;
  readonly stockMove?: Maybe<StockPayload>;
};


export type MutationAccountCreateArgs = {
  input: AccountCreateInput;
};


export type MutationAccountUpdateArgs = {
  input: AccountUpdateInput;
};


export type MutationCartLineSetArgs = {
  input: CartLineSetInput;
};


export type MutationCartCheckoutArgs = {
  input: CartCheckoutInput;
};


export type MutationCurrencyCreateArgs = {
  input: CurrencyCreateInput;
};


export type MutationCommissionSetArgs = {
  input: CommissionSetInput;
};


export type MutationWebhookCreateArgs = {
  input: WebhookCreateInput;
};


export type MutationWebhookSecretRotateArgs = {
  input: WebhookSecretRotateInput;
};


export type MutationWebhookDeleteArgs = {
  input: WebhookDeleteInput;
};


export type MutationDeliveryRetryArgs = {
  input: DeliveryRetryInput;
};


export type MutationHoldCreateArgs = {
  input: HoldCreateInput;
};


export type MutationHoldCaptureArgs = {
  input: HoldCaptureInput;
};


export type MutationHoldReleaseArgs = {
  input: HoldReleaseInput;
};


export type MutationOrderCreateArgs = {
  input: OrderCreateInput;
};


export type MutationOrderPayArgs = {
  input: OrderPayInput;
};


export type MutationPaymentCancelArgs = {
  input: PaymentCancelInput;
};


export type MutationOrderShipArgs = {
  input: OrderShipInput;
};


export type MutationOrderCancelArgs = {
  input: OrderCancelInput;
};


export type MutationOrderRefundArgs = {
  input: OrderRefundInput;
};


export type MutationOrderSettleArgs = {
  input: OrderSettleInput;
};


export type MutationProductCreateArgs = {
  input: ProductCreateInput;
};


export type MutationProductUpdateArgs = {
  input: ProductUpdateInput;
};


export type MutationRoleSetArgs = {
  input: RoleSetInput;
};


export type MutationUserRolesSetArgs = {
  input: UserRolesSetInput;
};


export type MutationApiKeyCreateArgs = {
  input: ApiKeyCreateInput;
};


export type MutationApiKeyRotateArgs = {
  input: ApiKeyRotateInput;
};


export type MutationApiKeyRevokeArgs = {
  input: ApiKeyRevokeInput;
};


export type MutationTenantCreateArgs = {
  input: TenantCreateInput;
};


export type MutationTenantSuspendArgs = {
  input: TenantSuspendInput;
};


export type MutationTenantResumeArgs = {
  input: TenantResumeInput;
};


export type MutationBuyerGrantSetArgs = {
  input: BuyerGrantSetInput;
};


export type MutationBuyerGrantRevokeArgs = {
  input: BuyerGrantRevokeInput;
};


export type MutationJointOrderCreateArgs = {
  input: JointOrderCreateInput;
};


export type MutationTransferCreateArgs = {
  input: TransferCreateInput;
};


export type MutationTransferBatchArgs = {
  input: TransferBatchInput;
};


export type MutationTransferSplitArgs = {
  input: TransferSplitInput;
};


export type MutationTransferReverseArgs = {
  input: TransferReverseInput;
};


export type MutationUserRegisterArgs = {
  input: UserRegisterInput;
};


export type MutationUserLoginArgs = {
  input: UserLoginInput;
};


export type MutationUserLogoutArgs = {
  input?: InputMaybe<UserLogoutInput>;
};


export type MutationUserPasswordChangeArgs = {
  input: UserPasswordChangeInput;
};


export type MutationProfileUpdateArgs = {
  input: ProfileUpdateInput;
};


export type MutationSettingsUpdateArgs = {
  input: SettingsUpdateInput;
};


export type MutationUserEraseArgs = {
  input: UserEraseInput;
};


export type MutationWalletCreateArgs = {
  input: WalletCreateInput;
};


export type MutationPhoneVerificationStartArgs = {
  input: PhoneVerificationStartInput;
};


export type MutationPhoneVerificationConfirmArgs = {
  input: PhoneVerificationConfirmInput;
};


export type MutationWarehouseCreateArgs = {
  input: WarehouseCreateInput;
};


export type MutationStockAdjustArgs = {
  input: StockAdjustInput;
};


export type MutationStockMoveArgs = {
  input: StockMoveInput;
};

export type AccountStatus =
  | 'OPEN'
  | 'FROZEN'
  | 'CLOSED';

export type AccountKind =
  | 'INTERNAL'
  | 'EXTERNAL';

export type Account = Node & {
  readonly __typename?: 'Account';
  readonly id: Scalars['ID']['output'];
  readonly code: Scalars['String']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly currency: Scalars['String']['output'];
  readonly kind: AccountKind;
  readonly status: AccountStatus;
  readonly version: Scalars['Int']['output'];
  readonly balance: Money;
  readonly balanceAt: Money;
  readonly held: Money;
  readonly available: Money;
  readonly overdraftLimit: Money;
  readonly metadata?: Maybe<Scalars['JSON']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
  readonly entries: EntryConnection;
};


export type AccountBalanceAtArgs = {
  time: Scalars['DateTime']['input'];
};


export type AccountEntriesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  since?: InputMaybe<Scalars['DateTime']['input']>;
  until?: InputMaybe<Scalars['DateTime']['input']>;
};

export type AccountCreateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly code: Scalars['String']['input'];
  readonly currency: Scalars['String']['input'];
  readonly name?: InputMaybe<Scalars['String']['input']>;
  readonly kind?: InputMaybe<AccountKind>;
  readonly overdraftLimit?: InputMaybe<Scalars['Decimal']['input']>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type AccountUpdateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly code: Scalars['String']['input'];
  readonly expectedVersion?: InputMaybe<Scalars['Int']['input']>;
  readonly name?: InputMaybe<Scalars['String']['input']>;
  readonly status?: InputMaybe<AccountStatus>;
  readonly overdraftLimit?: InputMaybe<Scalars['Decimal']['input']>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type AccountPayload = {
  readonly __typename?: 'AccountPayload';
  readonly account?: Maybe<Account>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type AccountConnection = {
  readonly __typename?: 'AccountConnection';
  readonly edges: ReadonlyArray<AccountEdge>;
  readonly nodes: ReadonlyArray<Account>;
  readonly pageInfo: PageInfo;
};

export type AccountEdge = {
  readonly __typename?: 'AccountEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Account;
};

export type Entry = {
  readonly __typename?: 'Entry';
  readonly transfer: Transfer;
  readonly amount: Money;
  readonly balanceAfter: Money;
  readonly createdAt: Scalars['DateTime']['output'];
  readonly hash: Scalars['String']['output'];
};

export type EntryConnection = {
  readonly __typename?: 'EntryConnection';
  readonly edges: ReadonlyArray<EntryEdge>;
  readonly nodes: ReadonlyArray<Entry>;
  readonly pageInfo: PageInfo;
};

export type EntryEdge = {
  readonly __typename?: 'EntryEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Entry;
};

export type Node = {
  readonly id: Scalars['ID']['output'];
};

export type Money = {
  readonly __typename?: 'Money';
  readonly amount: Scalars['Decimal']['output'];
  readonly minorUnits: Scalars['String']['output'];
  readonly currency: Scalars['String']['output'];
};

export type PageInfo = {
  readonly __typename?: 'PageInfo';
  readonly hasNextPage: Scalars['Boolean']['output'];
  readonly hasPreviousPage: Scalars['Boolean']['output'];
  readonly startCursor?: Maybe<Scalars['String']['output']>;
  readonly endCursor?: Maybe<Scalars['String']['output']>;
};

export type Cart = {
  readonly __typename?: 'Cart';
  readonly lines: ReadonlyArray<CartLine>;
};

export type CartLine = {
  readonly __typename?: 'CartLine';
  readonly product: Product;
  readonly quantity: Scalars['Int']['output'];
};

export type PaymentAction = {
  readonly __typename?: 'PaymentAction';
  readonly clientSecret?: Maybe<Scalars['String']['output']>;
  readonly redirectUrl?: Maybe<Scalars['String']['output']>;
};

export type Shipment = {
  readonly __typename?: 'Shipment';
  readonly trackingCode?: Maybe<Scalars['String']['output']>;
  readonly shippedAt: Scalars['DateTime']['output'];
};

export type RefundStatus =
  | 'PENDING'
  | 'SUCCEEDED'
  | 'FAILED';

export type Refund = Node & {
  readonly __typename?: 'Refund';
  readonly id: Scalars['ID']['output'];
  readonly payment: Payment;
  readonly status: RefundStatus;
  readonly amount: Money;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type CartLineSetInput = {
  readonly sku: Scalars['String']['input'];
  readonly quantity: Scalars['Int']['input'];
};

export type CartCheckoutInput = {
  readonly key: Scalars['String']['input'];
  readonly payments?: InputMaybe<ReadonlyArray<PaymentInput>>;
  readonly shipTo?: InputMaybe<AddressInput>;
  readonly expectedTotal?: InputMaybe<Scalars['Decimal']['input']>;
};

export type OrderPayInput = {
  readonly key: Scalars['String']['input'];
  readonly order: Scalars['ID']['input'];
  readonly payment: PaymentInput;
};

export type PaymentCancelInput = {
  readonly key: Scalars['String']['input'];
  readonly payment: Scalars['ID']['input'];
};

export type OrderShipInput = {
  readonly key: Scalars['String']['input'];
  readonly order: Scalars['ID']['input'];
  readonly trackingCode?: InputMaybe<Scalars['String']['input']>;
};

export type OrderCancelInput = {
  readonly key: Scalars['String']['input'];
  readonly order: Scalars['ID']['input'];
};

export type OrderSettleInput = {
  readonly key: Scalars['String']['input'];
  readonly order: Scalars['ID']['input'];
};

export type RefundLineInput = {
  readonly line: Scalars['ID']['input'];
  readonly quantity: Scalars['Int']['input'];
};

export type OrderRefundInput = {
  readonly key: Scalars['String']['input'];
  readonly order: Scalars['ID']['input'];
  readonly lines?: InputMaybe<ReadonlyArray<RefundLineInput>>;
  readonly amount?: InputMaybe<Scalars['Decimal']['input']>;
  readonly restock?: InputMaybe<Scalars['Boolean']['input']>;
};

export type CartPayload = {
  readonly __typename?: 'CartPayload';
  readonly cart?: Maybe<Cart>;
  readonly errors: ReadonlyArray<UserError>;
};

export type Currency = {
  readonly __typename?: 'Currency';
  readonly code: Scalars['String']['output'];
  readonly decimals: Scalars['Int']['output'];
};

export type CurrencyCreateInput = {
  readonly code: Scalars['String']['input'];
  readonly decimals: Scalars['Int']['input'];
};

export type CurrencyPayload = {
  readonly __typename?: 'CurrencyPayload';
  readonly currency?: Maybe<Currency>;
  readonly errors: ReadonlyArray<UserError>;
};

export type CurrencyConnection = {
  readonly __typename?: 'CurrencyConnection';
  readonly edges: ReadonlyArray<CurrencyEdge>;
  readonly nodes: ReadonlyArray<Currency>;
  readonly pageInfo: PageInfo;
};

export type CurrencyEdge = {
  readonly __typename?: 'CurrencyEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Currency;
};

export type Commission = {
  readonly __typename?: 'Commission';
  readonly to: Party;
  readonly fixed: Money;
  readonly percent: Scalars['Decimal']['output'];
};

export type CommissionSetInput = {
  readonly currency: Scalars['String']['input'];
  readonly to: Scalars['String']['input'];
  readonly fixed?: InputMaybe<Scalars['Decimal']['input']>;
  readonly percent?: InputMaybe<Scalars['Decimal']['input']>;
};

export type CommissionPayload = {
  readonly __typename?: 'CommissionPayload';
  readonly commission?: Maybe<Commission>;
  readonly errors: ReadonlyArray<UserError>;
};

export type UserError = {
  readonly code: ErrorCode;
  readonly message: Scalars['String']['output'];
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
};

export type ErrorCode =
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
  | 'INVALID_CREDENTIALS';

export type Refusal = UserError & {
  readonly __typename?: 'Refusal';
  readonly code: ErrorCode;
  readonly message: Scalars['String']['output'];
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
};

export type InsufficientFunds = UserError & {
  readonly __typename?: 'InsufficientFunds';
  readonly code: ErrorCode;
  readonly message: Scalars['String']['output'];
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly account: Scalars['String']['output'];
  readonly available: Money;
  readonly required: Money;
};

export type OutOfStock = UserError & {
  readonly __typename?: 'OutOfStock';
  readonly code: ErrorCode;
  readonly message: Scalars['String']['output'];
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly sku: Scalars['String']['output'];
  readonly available: Scalars['Int']['output'];
  readonly requested: Scalars['Int']['output'];
};

export type RateLimited = UserError & {
  readonly __typename?: 'RateLimited';
  readonly code: ErrorCode;
  readonly message: Scalars['String']['output'];
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly retryAt: Scalars['DateTime']['output'];
};

export type VersionConflict = UserError & {
  readonly __typename?: 'VersionConflict';
  readonly code: ErrorCode;
  readonly message: Scalars['String']['output'];
  readonly field?: Maybe<ReadonlyArray<Scalars['String']['output']>>;
  readonly currentVersion: Scalars['Int']['output'];
};

export type Subscription = {
  readonly __typename?: 'Subscription';
  readonly events: Event;
};


export type SubscriptionEventsArgs = {
  types?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
  after?: InputMaybe<Scalars['String']['input']>;
};

export type Event = {
  readonly __typename?: 'Event';
  readonly id: Scalars['ID']['output'];
  readonly cursor: Scalars['String']['output'];
  readonly type: Scalars['String']['output'];
  readonly subjectId: Scalars['ID']['output'];
  readonly subject?: Maybe<Node>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type Webhook = Node & {
  readonly __typename?: 'Webhook';
  readonly id: Scalars['ID']['output'];
  readonly url: Scalars['String']['output'];
  readonly types: ReadonlyArray<Scalars['String']['output']>;
  readonly deletedAt?: Maybe<Scalars['DateTime']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type WebhookCreateInput = {
  readonly key: Scalars['String']['input'];
  readonly url: Scalars['String']['input'];
  readonly types?: InputMaybe<ReadonlyArray<Scalars['String']['input']>>;
};

export type WebhookSecretRotateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly webhook: Scalars['ID']['input'];
  readonly graceSeconds?: InputMaybe<Scalars['Int']['input']>;
};

export type WebhookDeleteInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly webhook: Scalars['ID']['input'];
};

export type DeliveryStatus =
  | 'PENDING'
  | 'DELIVERED'
  | 'FAILED';

export type Delivery = {
  readonly __typename?: 'Delivery';
  readonly id: Scalars['ID']['output'];
  readonly receiver: Scalars['String']['output'];
  readonly eventId?: Maybe<Scalars['ID']['output']>;
  readonly eventType?: Maybe<Scalars['String']['output']>;
  readonly status: DeliveryStatus;
  readonly attempts: Scalars['Int']['output'];
  readonly lastError?: Maybe<Scalars['String']['output']>;
  readonly nextAttemptAt?: Maybe<Scalars['DateTime']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type DeliveryRetryInput = {
  readonly delivery: Scalars['ID']['input'];
};

export type WebhookPayload = {
  readonly __typename?: 'WebhookPayload';
  readonly webhook?: Maybe<Webhook>;
  readonly secret?: Maybe<Scalars['String']['output']>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type DeliveryPayload = {
  readonly __typename?: 'DeliveryPayload';
  readonly delivery?: Maybe<Delivery>;
  readonly errors: ReadonlyArray<UserError>;
};

export type WebhookConnection = {
  readonly __typename?: 'WebhookConnection';
  readonly edges: ReadonlyArray<WebhookEdge>;
  readonly nodes: ReadonlyArray<Webhook>;
  readonly pageInfo: PageInfo;
};

export type WebhookEdge = {
  readonly __typename?: 'WebhookEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Webhook;
};

export type DeliveryConnection = {
  readonly __typename?: 'DeliveryConnection';
  readonly edges: ReadonlyArray<DeliveryEdge>;
  readonly nodes: ReadonlyArray<Delivery>;
  readonly pageInfo: PageInfo;
};

export type DeliveryEdge = {
  readonly __typename?: 'DeliveryEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Delivery;
};

export type HoldStatus =
  | 'PENDING'
  | 'CAPTURED'
  | 'RELEASED'
  | 'EXPIRED';

export type Hold = Node & {
  readonly __typename?: 'Hold';
  readonly id: Scalars['ID']['output'];
  readonly status: HoldStatus;
  readonly from: Party;
  readonly to: Party;
  readonly amount: Money;
  readonly captured: Money;
  readonly description?: Maybe<Scalars['String']['output']>;
  readonly metadata?: Maybe<Scalars['JSON']['output']>;
  readonly expiresAt?: Maybe<Scalars['DateTime']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type HoldCreateInput = {
  readonly key: Scalars['String']['input'];
  readonly from: Scalars['String']['input'];
  readonly to: Scalars['String']['input'];
  readonly amount: Scalars['Decimal']['input'];
  readonly currency: Scalars['String']['input'];
  readonly expiresAt?: InputMaybe<Scalars['DateTime']['input']>;
  readonly description?: InputMaybe<Scalars['String']['input']>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type HoldCaptureInput = {
  readonly key: Scalars['String']['input'];
  readonly hold: Scalars['ID']['input'];
  readonly amount?: InputMaybe<Scalars['Decimal']['input']>;
  readonly final?: InputMaybe<Scalars['Boolean']['input']>;
};

export type HoldReleaseInput = {
  readonly key: Scalars['String']['input'];
  readonly hold: Scalars['ID']['input'];
};

export type HoldPayload = {
  readonly __typename?: 'HoldPayload';
  readonly hold?: Maybe<Hold>;
  readonly transfer?: Maybe<Transfer>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type HoldConnection = {
  readonly __typename?: 'HoldConnection';
  readonly edges: ReadonlyArray<HoldEdge>;
  readonly nodes: ReadonlyArray<Hold>;
  readonly pageInfo: PageInfo;
};

export type HoldEdge = {
  readonly __typename?: 'HoldEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Hold;
};

export type OrderStatus =
  | 'CREATED'
  | 'PROCESSING'
  | 'SHIPPED'
  | 'CANCELLED';

export type OrderPaymentStatus =
  | 'PENDING'
  | 'PARTIALLY_PAID'
  | 'PAID'
  | 'PAYMENT_FAILED'
  | 'PARTIALLY_REFUNDED'
  | 'REFUNDED';

export type PaymentStatus =
  | 'PENDING'
  | 'REQUIRES_ACTION'
  | 'SUCCEEDED'
  | 'FAILED'
  | 'CANCELLED';

export type Address = {
  readonly __typename?: 'Address';
  readonly name: Scalars['String']['output'];
  readonly lines: ReadonlyArray<Scalars['String']['output']>;
  readonly city: Scalars['String']['output'];
  readonly postalCode?: Maybe<Scalars['String']['output']>;
  readonly country: Scalars['String']['output'];
};

export type AddressInput = {
  readonly name: Scalars['String']['input'];
  readonly lines: ReadonlyArray<Scalars['String']['input']>;
  readonly city: Scalars['String']['input'];
  readonly postalCode?: InputMaybe<Scalars['String']['input']>;
  readonly country: Scalars['String']['input'];
};

export type OrderLine = {
  readonly __typename?: 'OrderLine';
  readonly id: Scalars['ID']['output'];
  readonly product: Product;
  readonly quantity: Scalars['Int']['output'];
  readonly unitPrice: Money;
  readonly total: Money;
  readonly discount: Money;
  readonly refundedQuantity: Scalars['Int']['output'];
};

export type Payment = Node & {
  readonly __typename?: 'Payment';
  readonly id: Scalars['ID']['output'];
  readonly reference: Scalars['String']['output'];
  readonly status: PaymentStatus;
  readonly amount: Money;
  readonly transfer?: Maybe<Transfer>;
  readonly failureReason?: Maybe<Scalars['String']['output']>;
  readonly nextAction?: Maybe<PaymentAction>;
};

export type Order = Node & {
  readonly __typename?: 'Order';
  readonly id: Scalars['ID']['output'];
  readonly reference: Scalars['String']['output'];
  readonly status: OrderStatus;
  readonly paymentStatus: OrderPaymentStatus;
  readonly lines: ReadonlyArray<OrderLine>;
  readonly customer?: Maybe<User>;
  readonly discount: Money;
  readonly refunded: Money;
  readonly refunds: ReadonlyArray<Refund>;
  readonly inSuspense: Money;
  readonly shipment?: Maybe<Shipment>;
  readonly expiresAt?: Maybe<Scalars['DateTime']['output']>;
  readonly total: Money;
  readonly paid: Money;
  readonly payments: ReadonlyArray<Payment>;
  readonly shipTo?: Maybe<Address>;
  readonly metadata?: Maybe<Scalars['JSON']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
  readonly buyer?: Maybe<Tenant>;
  readonly jointOrderId?: Maybe<Scalars['ID']['output']>;
};

export type OrderLineInput = {
  readonly sku: Scalars['String']['input'];
  readonly quantity: Scalars['Int']['input'];
  readonly unitPrice?: InputMaybe<Scalars['Decimal']['input']>;
};

export type PaymentInput = {
  readonly account?: InputMaybe<Scalars['String']['input']>;
  readonly card?: InputMaybe<Scalars['String']['input']>;
  readonly amount?: InputMaybe<Scalars['Decimal']['input']>;
  readonly reference?: InputMaybe<Scalars['String']['input']>;
};

export type OrderCreateInput = {
  readonly key: Scalars['String']['input'];
  readonly currency: Scalars['String']['input'];
  readonly lines: ReadonlyArray<OrderLineInput>;
  readonly payments?: InputMaybe<ReadonlyArray<PaymentInput>>;
  readonly customer?: InputMaybe<Scalars['ID']['input']>;
  readonly discountPercent?: InputMaybe<Scalars['Decimal']['input']>;
  readonly reference?: InputMaybe<Scalars['String']['input']>;
  readonly shipTo?: InputMaybe<AddressInput>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type OrderPayload = {
  readonly __typename?: 'OrderPayload';
  readonly order?: Maybe<Order>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type OrderConnection = {
  readonly __typename?: 'OrderConnection';
  readonly edges: ReadonlyArray<OrderEdge>;
  readonly nodes: ReadonlyArray<Order>;
  readonly pageInfo: PageInfo;
};

export type OrderEdge = {
  readonly __typename?: 'OrderEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Order;
};

export type Stock = {
  readonly __typename?: 'Stock';
  readonly onHand: Scalars['Int']['output'];
  readonly reserved: Scalars['Int']['output'];
  readonly available: Scalars['Int']['output'];
};

export type Product = Node & {
  readonly __typename?: 'Product';
  readonly id: Scalars['ID']['output'];
  readonly sku: Scalars['String']['output'];
  readonly name: Scalars['String']['output'];
  readonly price: Money;
  readonly version: Scalars['Int']['output'];
  readonly stock: Stock;
  readonly movements: StockMovementConnection;
  readonly createdAt: Scalars['DateTime']['output'];
};


export type ProductStockArgs = {
  warehouse?: InputMaybe<Scalars['String']['input']>;
};


export type ProductMovementsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
};

export type ProductCreateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly sku: Scalars['String']['input'];
  readonly name: Scalars['String']['input'];
  readonly currency: Scalars['String']['input'];
  readonly price: Scalars['Decimal']['input'];
  readonly stock?: InputMaybe<Scalars['Int']['input']>;
  readonly account?: InputMaybe<Scalars['String']['input']>;
};

export type ProductUpdateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly sku: Scalars['String']['input'];
  readonly expectedVersion?: InputMaybe<Scalars['Int']['input']>;
  readonly name?: InputMaybe<Scalars['String']['input']>;
  readonly price?: InputMaybe<Scalars['Decimal']['input']>;
};

export type ProductPayload = {
  readonly __typename?: 'ProductPayload';
  readonly product?: Maybe<Product>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type ProductConnection = {
  readonly __typename?: 'ProductConnection';
  readonly edges: ReadonlyArray<ProductEdge>;
  readonly nodes: ReadonlyArray<Product>;
  readonly pageInfo: PageInfo;
};

export type ProductEdge = {
  readonly __typename?: 'ProductEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Product;
};

export type Permission = {
  readonly __typename?: 'Permission';
  readonly name: Scalars['String']['output'];
  readonly description: Scalars['String']['output'];
};

export type Role = {
  readonly __typename?: 'Role';
  readonly name: Scalars['String']['output'];
  readonly permissions: ReadonlyArray<Scalars['String']['output']>;
};

export type RoleSetInput = {
  readonly name: Scalars['String']['input'];
  readonly permissions: ReadonlyArray<Scalars['String']['input']>;
};

export type UserRolesSetInput = {
  readonly user: Scalars['ID']['input'];
  readonly roles: ReadonlyArray<Scalars['String']['input']>;
};

export type ApiKey = Node & {
  readonly __typename?: 'ApiKey';
  readonly id: Scalars['ID']['output'];
  readonly name: Scalars['String']['output'];
  readonly role: Role;
  readonly revokedAt?: Maybe<Scalars['DateTime']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type ApiKeyCreateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly name: Scalars['String']['input'];
  readonly role: Scalars['String']['input'];
};

export type ApiKeyRotateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly apiKey: Scalars['ID']['input'];
  readonly graceSeconds?: InputMaybe<Scalars['Int']['input']>;
};

export type ApiKeyRevokeInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly apiKey: Scalars['ID']['input'];
};

export type RolePayload = {
  readonly __typename?: 'RolePayload';
  readonly role?: Maybe<Role>;
  readonly errors: ReadonlyArray<UserError>;
};

export type ApiKeyPayload = {
  readonly __typename?: 'ApiKeyPayload';
  readonly apiKey?: Maybe<ApiKey>;
  readonly secret?: Maybe<Scalars['String']['output']>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type RoleConnection = {
  readonly __typename?: 'RoleConnection';
  readonly edges: ReadonlyArray<RoleEdge>;
  readonly nodes: ReadonlyArray<Role>;
  readonly pageInfo: PageInfo;
};

export type RoleEdge = {
  readonly __typename?: 'RoleEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Role;
};

export type ApiKeyConnection = {
  readonly __typename?: 'ApiKeyConnection';
  readonly edges: ReadonlyArray<ApiKeyEdge>;
  readonly nodes: ReadonlyArray<ApiKey>;
  readonly pageInfo: PageInfo;
};

export type ApiKeyEdge = {
  readonly __typename?: 'ApiKeyEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: ApiKey;
};

export type Tenant = {
  readonly __typename?: 'Tenant';
  readonly slug: Scalars['String']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly status?: Maybe<TenantStatus>;
  readonly cluster?: Maybe<Scalars['String']['output']>;
  readonly createdAt?: Maybe<Scalars['DateTime']['output']>;
};

export type TenantStatus =
  | 'CREATING'
  | 'ACTIVE'
  | 'SUSPENDED';

export type TenantCreateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly slug: Scalars['String']['input'];
  readonly name?: InputMaybe<Scalars['String']['input']>;
  readonly cluster?: InputMaybe<Scalars['String']['input']>;
};

export type TenantSuspendInput = {
  readonly slug: Scalars['String']['input'];
};

export type TenantResumeInput = {
  readonly slug: Scalars['String']['input'];
};

export type BuyerGrant = {
  readonly __typename?: 'BuyerGrant';
  readonly buyer: Tenant;
  readonly account: Party;
};

export type BuyerGrantSetInput = {
  readonly buyer: Scalars['String']['input'];
  readonly account: Scalars['String']['input'];
};

export type BuyerGrantRevokeInput = {
  readonly buyer: Scalars['String']['input'];
};

export type JointOrder = Node & {
  readonly __typename?: 'JointOrder';
  readonly id: Scalars['ID']['output'];
  readonly status: JointOrderStatus;
  readonly buyer: Tenant;
  readonly parts: ReadonlyArray<JointOrderPart>;
  readonly reason?: Maybe<Scalars['String']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type JointOrderStatus =
  | 'PENDING'
  | 'PLACED'
  | 'ABANDONED';

export type JointOrderPart = {
  readonly __typename?: 'JointOrderPart';
  readonly tenant: Tenant;
  readonly order: Order;
};

export type JointOrderCreateInput = {
  readonly key: Scalars['String']['input'];
  readonly parts: ReadonlyArray<JointOrderPartInput>;
};

export type JointOrderPartInput = {
  readonly tenant: Scalars['String']['input'];
  readonly currency: Scalars['String']['input'];
  readonly lines: ReadonlyArray<OrderLineInput>;
  readonly payments?: InputMaybe<ReadonlyArray<PaymentInput>>;
};

export type TenantPayload = {
  readonly __typename?: 'TenantPayload';
  readonly tenant?: Maybe<Tenant>;
  readonly apiKey?: Maybe<Scalars['String']['output']>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type BuyerGrantPayload = {
  readonly __typename?: 'BuyerGrantPayload';
  readonly grant?: Maybe<BuyerGrant>;
  readonly errors: ReadonlyArray<UserError>;
};

export type JointOrderPayload = {
  readonly __typename?: 'JointOrderPayload';
  readonly jointOrder?: Maybe<JointOrder>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type TenantConnection = {
  readonly __typename?: 'TenantConnection';
  readonly edges: ReadonlyArray<TenantEdge>;
  readonly nodes: ReadonlyArray<Tenant>;
  readonly pageInfo: PageInfo;
};

export type TenantEdge = {
  readonly __typename?: 'TenantEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Tenant;
};

export type BuyerGrantConnection = {
  readonly __typename?: 'BuyerGrantConnection';
  readonly edges: ReadonlyArray<BuyerGrantEdge>;
  readonly nodes: ReadonlyArray<BuyerGrant>;
  readonly pageInfo: PageInfo;
};

export type BuyerGrantEdge = {
  readonly __typename?: 'BuyerGrantEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: BuyerGrant;
};

export type JointOrderConnection = {
  readonly __typename?: 'JointOrderConnection';
  readonly edges: ReadonlyArray<JointOrderEdge>;
  readonly nodes: ReadonlyArray<JointOrder>;
  readonly pageInfo: PageInfo;
};

export type JointOrderEdge = {
  readonly __typename?: 'JointOrderEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: JointOrder;
};

export type Party = {
  readonly __typename?: 'Party';
  readonly code: Scalars['String']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
  readonly account?: Maybe<Account>;
};

export type Posting = {
  readonly __typename?: 'Posting';
  readonly from: Party;
  readonly to: Party;
  readonly amount: Money;
};

export type Transfer = Node & {
  readonly __typename?: 'Transfer';
  readonly id: Scalars['ID']['output'];
  readonly key?: Maybe<Scalars['String']['output']>;
  readonly postings: ReadonlyArray<Posting>;
  readonly description?: Maybe<Scalars['String']['output']>;
  readonly metadata?: Maybe<Scalars['JSON']['output']>;
  readonly reverses?: Maybe<Transfer>;
  readonly reversals: ReadonlyArray<Transfer>;
  readonly hold?: Maybe<Hold>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type FeeInput = {
  readonly to: Scalars['String']['input'];
  readonly fixed?: InputMaybe<Scalars['Decimal']['input']>;
  readonly percent?: InputMaybe<Scalars['Decimal']['input']>;
};

export type TransferCreateInput = {
  readonly key: Scalars['String']['input'];
  readonly from: Scalars['String']['input'];
  readonly to: Scalars['String']['input'];
  readonly amount: Scalars['Decimal']['input'];
  readonly currency: Scalars['String']['input'];
  readonly fee?: InputMaybe<FeeInput>;
  readonly description?: InputMaybe<Scalars['String']['input']>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type TransferBatchInput = {
  readonly transfers: ReadonlyArray<TransferCreateInput>;
  readonly atomic?: InputMaybe<Scalars['Boolean']['input']>;
};

export type TransferBatchPayload = {
  readonly __typename?: 'TransferBatchPayload';
  readonly results: ReadonlyArray<TransferPayload>;
  readonly errors: ReadonlyArray<UserError>;
};

export type ShareInput = {
  readonly to: Scalars['String']['input'];
  readonly weight: Scalars['Int']['input'];
};

export type TransferSplitInput = {
  readonly key: Scalars['String']['input'];
  readonly from: Scalars['String']['input'];
  readonly amount: Scalars['Decimal']['input'];
  readonly currency: Scalars['String']['input'];
  readonly shares: ReadonlyArray<ShareInput>;
  readonly description?: InputMaybe<Scalars['String']['input']>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type TransferReverseInput = {
  readonly key: Scalars['String']['input'];
  readonly transfer: Scalars['ID']['input'];
  readonly amount?: InputMaybe<Scalars['Decimal']['input']>;
  readonly includeFee?: InputMaybe<Scalars['Boolean']['input']>;
  readonly description?: InputMaybe<Scalars['String']['input']>;
  readonly metadata?: InputMaybe<Scalars['JSON']['input']>;
};

export type TransferPayload = {
  readonly __typename?: 'TransferPayload';
  readonly transfer?: Maybe<Transfer>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type TransferConnection = {
  readonly __typename?: 'TransferConnection';
  readonly edges: ReadonlyArray<TransferEdge>;
  readonly nodes: ReadonlyArray<Transfer>;
  readonly pageInfo: PageInfo;
};

export type TransferEdge = {
  readonly __typename?: 'TransferEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Transfer;
};

export type User = Node & {
  readonly __typename?: 'User';
  readonly id: Scalars['ID']['output'];
  readonly username: Scalars['String']['output'];
  readonly email?: Maybe<Scalars['String']['output']>;
  readonly profile: Profile;
  readonly settings: UserSettings;
  readonly roles: ReadonlyArray<Role>;
  readonly bonusMarks: Scalars['Int']['output'];
  readonly accounts: ReadonlyArray<Account>;
  readonly erasedAt?: Maybe<Scalars['DateTime']['output']>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type Profile = {
  readonly __typename?: 'Profile';
  readonly fullName?: Maybe<Scalars['String']['output']>;
  readonly bio?: Maybe<Scalars['String']['output']>;
  readonly location?: Maybe<Scalars['String']['output']>;
  readonly phone?: Maybe<Scalars['String']['output']>;
  readonly phoneVerified: Scalars['Boolean']['output'];
};

export type UserSettings = {
  readonly __typename?: 'UserSettings';
  readonly theme: Scalars['String']['output'];
  readonly emailNotifications: Scalars['Boolean']['output'];
  readonly language: Scalars['String']['output'];
};

export type UserRegisterInput = {
  readonly username: Scalars['String']['input'];
  readonly email: Scalars['String']['input'];
  readonly password: Scalars['String']['input'];
  readonly fullName?: InputMaybe<Scalars['String']['input']>;
  readonly bio?: InputMaybe<Scalars['String']['input']>;
  readonly location?: InputMaybe<Scalars['String']['input']>;
  readonly currency?: InputMaybe<Scalars['String']['input']>;
};

export type UserLoginInput = {
  readonly username: Scalars['String']['input'];
  readonly password: Scalars['String']['input'];
};

export type UserLogoutInput = {
  readonly everywhere?: InputMaybe<Scalars['Boolean']['input']>;
};

export type UserPasswordChangeInput = {
  readonly currentPassword: Scalars['String']['input'];
  readonly newPassword: Scalars['String']['input'];
};

export type ProfileUpdateInput = {
  readonly fullName?: InputMaybe<Scalars['String']['input']>;
  readonly bio?: InputMaybe<Scalars['String']['input']>;
  readonly location?: InputMaybe<Scalars['String']['input']>;
};

export type SettingsUpdateInput = {
  readonly theme?: InputMaybe<Scalars['String']['input']>;
  readonly emailNotifications?: InputMaybe<Scalars['Boolean']['input']>;
  readonly language?: InputMaybe<Scalars['String']['input']>;
};

export type UserEraseInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly user: Scalars['ID']['input'];
};

export type WalletCreateInput = {
  readonly key?: InputMaybe<Scalars['String']['input']>;
  readonly currency: Scalars['String']['input'];
  readonly user?: InputMaybe<Scalars['ID']['input']>;
};

export type PhoneVerificationStartInput = {
  readonly phone: Scalars['String']['input'];
};

export type PhoneVerificationConfirmInput = {
  readonly verificationId: Scalars['ID']['input'];
  readonly code: Scalars['String']['input'];
};

export type UserPayload = {
  readonly __typename?: 'UserPayload';
  readonly user?: Maybe<User>;
  readonly token?: Maybe<Scalars['String']['output']>;
  readonly errors: ReadonlyArray<UserError>;
};

export type PhoneVerificationPayload = {
  readonly __typename?: 'PhoneVerificationPayload';
  readonly verificationId?: Maybe<Scalars['ID']['output']>;
  readonly errors: ReadonlyArray<UserError>;
};

export type UserConnection = {
  readonly __typename?: 'UserConnection';
  readonly edges: ReadonlyArray<UserEdge>;
  readonly nodes: ReadonlyArray<User>;
  readonly pageInfo: PageInfo;
};

export type UserEdge = {
  readonly __typename?: 'UserEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: User;
};

export type Warehouse = {
  readonly __typename?: 'Warehouse';
  readonly code: Scalars['String']['output'];
  readonly name?: Maybe<Scalars['String']['output']>;
};

export type StockMovement = {
  readonly __typename?: 'StockMovement';
  readonly warehouse: Scalars['String']['output'];
  readonly onHandChange: Scalars['Int']['output'];
  readonly reservedChange: Scalars['Int']['output'];
  readonly reason: Scalars['String']['output'];
  readonly order?: Maybe<Order>;
  readonly createdAt: Scalars['DateTime']['output'];
};

export type WarehouseCreateInput = {
  readonly code: Scalars['String']['input'];
  readonly name?: InputMaybe<Scalars['String']['input']>;
};

export type StockAdjustInput = {
  readonly key: Scalars['String']['input'];
  readonly sku: Scalars['String']['input'];
  readonly warehouse?: InputMaybe<Scalars['String']['input']>;
  readonly change: Scalars['Int']['input'];
  readonly reason?: InputMaybe<Scalars['String']['input']>;
};

export type StockMoveInput = {
  readonly key: Scalars['String']['input'];
  readonly sku: Scalars['String']['input'];
  readonly from: Scalars['String']['input'];
  readonly to: Scalars['String']['input'];
  readonly quantity: Scalars['Int']['input'];
};

export type WarehousePayload = {
  readonly __typename?: 'WarehousePayload';
  readonly warehouse?: Maybe<Warehouse>;
  readonly errors: ReadonlyArray<UserError>;
};

export type StockPayload = {
  readonly __typename?: 'StockPayload';
  readonly product?: Maybe<Product>;
  readonly replayed: Scalars['Boolean']['output'];
  readonly errors: ReadonlyArray<UserError>;
};

export type WarehouseConnection = {
  readonly __typename?: 'WarehouseConnection';
  readonly edges: ReadonlyArray<WarehouseEdge>;
  readonly nodes: ReadonlyArray<Warehouse>;
  readonly pageInfo: PageInfo;
};

export type WarehouseEdge = {
  readonly __typename?: 'WarehouseEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: Warehouse;
};

export type StockMovementConnection = {
  readonly __typename?: 'StockMovementConnection';
  readonly edges: ReadonlyArray<StockMovementEdge>;
  readonly nodes: ReadonlyArray<StockMovement>;
  readonly pageInfo: PageInfo;
};

export type StockMovementEdge = {
  readonly __typename?: 'StockMovementEdge';
  readonly cursor: Scalars['String']['output'];
  readonly node: StockMovement;
};



export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;




/** Mapping of interface types */
export type ResolversInterfaceTypes<_RefType extends Record<string, unknown>> = {
  Node:
    | ( AccountRecord )
    | ( RefundRecord )
    | ( WebhookRecord )
    | ( HoldRecord )
    | ( PaymentRecord )
    | ( OrderRecord )
    | ( ProductRecord )
    | ( ApiKeyRecord )
    | ( JointOrderRecord )
    | ( TransferRecord )
    | ( UserRecord )
  ;
  UserError:
    | ( Refusal )
    | ( Omit<InsufficientFunds, 'available' | 'required'> & { available: _RefType['Money'], required: _RefType['Money'] } )
    | ( OutOfStock )
    | ( RateLimited )
    | ( VersionConflict )
  ;
};

/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = {
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  AccountStatus: AccountStatus;
  AccountKind: AccountKind;
  Account: ResolverTypeWrapper<AccountRecord>;
  AccountCreateInput: AccountCreateInput;
  AccountUpdateInput: AccountUpdateInput;
  AccountPayload: ResolverTypeWrapper<Omit<AccountPayload, 'account' | 'errors'> & { account?: Maybe<ResolversTypes['Account']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  AccountConnection: ResolverTypeWrapper<Omit<AccountConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['AccountEdge']>, nodes: ReadonlyArray<ResolversTypes['Account']> }>;
  AccountEdge: ResolverTypeWrapper<Omit<AccountEdge, 'node'> & { node: ResolversTypes['Account'] }>;
  Entry: ResolverTypeWrapper<EntryRecord>;
  EntryConnection: ResolverTypeWrapper<Omit<EntryConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['EntryEdge']>, nodes: ReadonlyArray<ResolversTypes['Entry']> }>;
  EntryEdge: ResolverTypeWrapper<Omit<EntryEdge, 'node'> & { node: ResolversTypes['Entry'] }>;
  Decimal: ResolverTypeWrapper<Scalars['Decimal']['output']>;
  DateTime: ResolverTypeWrapper<Scalars['DateTime']['output']>;
  JSON: ResolverTypeWrapper<Scalars['JSON']['output']>;
  Node: ResolverTypeWrapper<ResolversInterfaceTypes<ResolversTypes>['Node']>;
  Money: ResolverTypeWrapper<MoneyRecord>;
  PageInfo: ResolverTypeWrapper<PageInfo>;
  Cart: ResolverTypeWrapper<Omit<Cart, 'lines'> & { lines: ReadonlyArray<ResolversTypes['CartLine']> }>;
  CartLine: ResolverTypeWrapper<CartLineRecord>;
  PaymentAction: ResolverTypeWrapper<PaymentAction>;
  Shipment: ResolverTypeWrapper<Shipment>;
  RefundStatus: RefundStatus;
  Refund: ResolverTypeWrapper<RefundRecord>;
  CartLineSetInput: CartLineSetInput;
  CartCheckoutInput: CartCheckoutInput;
  OrderPayInput: OrderPayInput;
  PaymentCancelInput: PaymentCancelInput;
  OrderShipInput: OrderShipInput;
  OrderCancelInput: OrderCancelInput;
  OrderSettleInput: OrderSettleInput;
  RefundLineInput: RefundLineInput;
  OrderRefundInput: OrderRefundInput;
  CartPayload: ResolverTypeWrapper<Omit<CartPayload, 'cart' | 'errors'> & { cart?: Maybe<ResolversTypes['Cart']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  Currency: ResolverTypeWrapper<Currency>;
  CurrencyCreateInput: CurrencyCreateInput;
  CurrencyPayload: ResolverTypeWrapper<Omit<CurrencyPayload, 'errors'> & { errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  CurrencyConnection: ResolverTypeWrapper<CurrencyConnection>;
  CurrencyEdge: ResolverTypeWrapper<CurrencyEdge>;
  Commission: ResolverTypeWrapper<CommissionRecord>;
  CommissionSetInput: CommissionSetInput;
  CommissionPayload: ResolverTypeWrapper<Omit<CommissionPayload, 'commission' | 'errors'> & { commission?: Maybe<ResolversTypes['Commission']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  UserError: ResolverTypeWrapper<ResolversInterfaceTypes<ResolversTypes>['UserError']>;
  ErrorCode: ErrorCode;
  Refusal: ResolverTypeWrapper<Refusal>;
  InsufficientFunds: ResolverTypeWrapper<Omit<InsufficientFunds, 'available' | 'required'> & { available: ResolversTypes['Money'], required: ResolversTypes['Money'] }>;
  OutOfStock: ResolverTypeWrapper<OutOfStock>;
  RateLimited: ResolverTypeWrapper<RateLimited>;
  VersionConflict: ResolverTypeWrapper<VersionConflict>;
  Subscription: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Event: ResolverTypeWrapper<PlacedEventRecord>;
  Webhook: ResolverTypeWrapper<WebhookRecord>;
  WebhookCreateInput: WebhookCreateInput;
  WebhookSecretRotateInput: WebhookSecretRotateInput;
  WebhookDeleteInput: WebhookDeleteInput;
  DeliveryStatus: DeliveryStatus;
  Delivery: ResolverTypeWrapper<DeliveryRecord>;
  DeliveryRetryInput: DeliveryRetryInput;
  WebhookPayload: ResolverTypeWrapper<Omit<WebhookPayload, 'webhook' | 'errors'> & { webhook?: Maybe<ResolversTypes['Webhook']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  DeliveryPayload: ResolverTypeWrapper<Omit<DeliveryPayload, 'delivery' | 'errors'> & { delivery?: Maybe<ResolversTypes['Delivery']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  WebhookConnection: ResolverTypeWrapper<Omit<WebhookConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['WebhookEdge']>, nodes: ReadonlyArray<ResolversTypes['Webhook']> }>;
  WebhookEdge: ResolverTypeWrapper<Omit<WebhookEdge, 'node'> & { node: ResolversTypes['Webhook'] }>;
  DeliveryConnection: ResolverTypeWrapper<Omit<DeliveryConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['DeliveryEdge']>, nodes: ReadonlyArray<ResolversTypes['Delivery']> }>;
  DeliveryEdge: ResolverTypeWrapper<Omit<DeliveryEdge, 'node'> & { node: ResolversTypes['Delivery'] }>;
  HoldStatus: HoldStatus;
  Hold: ResolverTypeWrapper<HoldRecord>;
  HoldCreateInput: HoldCreateInput;
  HoldCaptureInput: HoldCaptureInput;
  HoldReleaseInput: HoldReleaseInput;
  HoldPayload: ResolverTypeWrapper<Omit<HoldPayload, 'hold' | 'transfer' | 'errors'> & { hold?: Maybe<ResolversTypes['Hold']>, transfer?: Maybe<ResolversTypes['Transfer']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  HoldConnection: ResolverTypeWrapper<Omit<HoldConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['HoldEdge']>, nodes: ReadonlyArray<ResolversTypes['Hold']> }>;
  HoldEdge: ResolverTypeWrapper<Omit<HoldEdge, 'node'> & { node: ResolversTypes['Hold'] }>;
  OrderStatus: OrderStatus;
  OrderPaymentStatus: OrderPaymentStatus;
  PaymentStatus: PaymentStatus;
  Address: ResolverTypeWrapper<Address>;
  AddressInput: AddressInput;
  OrderLine: ResolverTypeWrapper<PricedLineRecord>;
  Payment: ResolverTypeWrapper<PaymentRecord>;
  Order: ResolverTypeWrapper<OrderRecord>;
  OrderLineInput: OrderLineInput;
  PaymentInput: PaymentInput;
  OrderCreateInput: OrderCreateInput;
  OrderPayload: ResolverTypeWrapper<Omit<OrderPayload, 'order' | 'errors'> & { order?: Maybe<ResolversTypes['Order']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  OrderConnection: ResolverTypeWrapper<Omit<OrderConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['OrderEdge']>, nodes: ReadonlyArray<ResolversTypes['Order']> }>;
  OrderEdge: ResolverTypeWrapper<Omit<OrderEdge, 'node'> & { node: ResolversTypes['Order'] }>;
  Stock: ResolverTypeWrapper<Stock>;
  Product: ResolverTypeWrapper<ProductRecord>;
  ProductCreateInput: ProductCreateInput;
  ProductUpdateInput: ProductUpdateInput;
  ProductPayload: ResolverTypeWrapper<Omit<ProductPayload, 'product' | 'errors'> & { product?: Maybe<ResolversTypes['Product']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  ProductConnection: ResolverTypeWrapper<Omit<ProductConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['ProductEdge']>, nodes: ReadonlyArray<ResolversTypes['Product']> }>;
  ProductEdge: ResolverTypeWrapper<Omit<ProductEdge, 'node'> & { node: ResolversTypes['Product'] }>;
  Permission: ResolverTypeWrapper<Permission>;
  Role: ResolverTypeWrapper<Role>;
  RoleSetInput: RoleSetInput;
  UserRolesSetInput: UserRolesSetInput;
  ApiKey: ResolverTypeWrapper<ApiKeyRecord>;
  ApiKeyCreateInput: ApiKeyCreateInput;
  ApiKeyRotateInput: ApiKeyRotateInput;
  ApiKeyRevokeInput: ApiKeyRevokeInput;
  RolePayload: ResolverTypeWrapper<Omit<RolePayload, 'errors'> & { errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  ApiKeyPayload: ResolverTypeWrapper<Omit<ApiKeyPayload, 'apiKey' | 'errors'> & { apiKey?: Maybe<ResolversTypes['ApiKey']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  RoleConnection: ResolverTypeWrapper<RoleConnection>;
  RoleEdge: ResolverTypeWrapper<RoleEdge>;
  ApiKeyConnection: ResolverTypeWrapper<Omit<ApiKeyConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['ApiKeyEdge']>, nodes: ReadonlyArray<ResolversTypes['ApiKey']> }>;
  ApiKeyEdge: ResolverTypeWrapper<Omit<ApiKeyEdge, 'node'> & { node: ResolversTypes['ApiKey'] }>;
  Tenant: ResolverTypeWrapper<TenantEntryRecord>;
  TenantStatus: TenantStatus;
  TenantCreateInput: TenantCreateInput;
  TenantSuspendInput: TenantSuspendInput;
  TenantResumeInput: TenantResumeInput;
  BuyerGrant: ResolverTypeWrapper<BuyerGrantRecord>;
  BuyerGrantSetInput: BuyerGrantSetInput;
  BuyerGrantRevokeInput: BuyerGrantRevokeInput;
  JointOrder: ResolverTypeWrapper<JointOrderRecord>;
  JointOrderStatus: JointOrderStatus;
  JointOrderPart: ResolverTypeWrapper<JointOrderPartRecord>;
  JointOrderCreateInput: JointOrderCreateInput;
  JointOrderPartInput: JointOrderPartInput;
  TenantPayload: ResolverTypeWrapper<Omit<TenantPayload, 'tenant' | 'errors'> & { tenant?: Maybe<ResolversTypes['Tenant']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  BuyerGrantPayload: ResolverTypeWrapper<Omit<BuyerGrantPayload, 'grant' | 'errors'> & { grant?: Maybe<ResolversTypes['BuyerGrant']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  JointOrderPayload: ResolverTypeWrapper<Omit<JointOrderPayload, 'jointOrder' | 'errors'> & { jointOrder?: Maybe<ResolversTypes['JointOrder']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  TenantConnection: ResolverTypeWrapper<Omit<TenantConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['TenantEdge']>, nodes: ReadonlyArray<ResolversTypes['Tenant']> }>;
  TenantEdge: ResolverTypeWrapper<Omit<TenantEdge, 'node'> & { node: ResolversTypes['Tenant'] }>;
  BuyerGrantConnection: ResolverTypeWrapper<Omit<BuyerGrantConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['BuyerGrantEdge']>, nodes: ReadonlyArray<ResolversTypes['BuyerGrant']> }>;
  BuyerGrantEdge: ResolverTypeWrapper<Omit<BuyerGrantEdge, 'node'> & { node: ResolversTypes['BuyerGrant'] }>;
  JointOrderConnection: ResolverTypeWrapper<Omit<JointOrderConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['JointOrderEdge']>, nodes: ReadonlyArray<ResolversTypes['JointOrder']> }>;
  JointOrderEdge: ResolverTypeWrapper<Omit<JointOrderEdge, 'node'> & { node: ResolversTypes['JointOrder'] }>;
  Party: ResolverTypeWrapper<PartyRecord>;
  Posting: ResolverTypeWrapper<Omit<Posting, 'from' | 'to' | 'amount'> & { from: ResolversTypes['Party'], to: ResolversTypes['Party'], amount: ResolversTypes['Money'] }>;
  Transfer: ResolverTypeWrapper<TransferRecord>;
  FeeInput: FeeInput;
  TransferCreateInput: TransferCreateInput;
  TransferBatchInput: TransferBatchInput;
  TransferBatchPayload: ResolverTypeWrapper<BatchRecord>;
  ShareInput: ShareInput;
  TransferSplitInput: TransferSplitInput;
  TransferReverseInput: TransferReverseInput;
  TransferPayload: ResolverTypeWrapper<Omit<TransferPayload, 'transfer' | 'errors'> & { transfer?: Maybe<ResolversTypes['Transfer']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  TransferConnection: ResolverTypeWrapper<Omit<TransferConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['TransferEdge']>, nodes: ReadonlyArray<ResolversTypes['Transfer']> }>;
  TransferEdge: ResolverTypeWrapper<Omit<TransferEdge, 'node'> & { node: ResolversTypes['Transfer'] }>;
  User: ResolverTypeWrapper<UserRecord>;
  Profile: ResolverTypeWrapper<Profile>;
  UserSettings: ResolverTypeWrapper<UserSettings>;
  UserRegisterInput: UserRegisterInput;
  UserLoginInput: UserLoginInput;
  UserLogoutInput: UserLogoutInput;
  UserPasswordChangeInput: UserPasswordChangeInput;
  ProfileUpdateInput: ProfileUpdateInput;
  SettingsUpdateInput: SettingsUpdateInput;
  UserEraseInput: UserEraseInput;
  WalletCreateInput: WalletCreateInput;
  PhoneVerificationStartInput: PhoneVerificationStartInput;
  PhoneVerificationConfirmInput: PhoneVerificationConfirmInput;
  UserPayload: ResolverTypeWrapper<Omit<UserPayload, 'user' | 'errors'> & { user?: Maybe<ResolversTypes['User']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  PhoneVerificationPayload: ResolverTypeWrapper<Omit<PhoneVerificationPayload, 'errors'> & { errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  UserConnection: ResolverTypeWrapper<Omit<UserConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['UserEdge']>, nodes: ReadonlyArray<ResolversTypes['User']> }>;
  UserEdge: ResolverTypeWrapper<Omit<UserEdge, 'node'> & { node: ResolversTypes['User'] }>;
  Warehouse: ResolverTypeWrapper<Warehouse>;
  StockMovement: ResolverTypeWrapper<MovementRecord>;
  WarehouseCreateInput: WarehouseCreateInput;
  StockAdjustInput: StockAdjustInput;
  StockMoveInput: StockMoveInput;
  WarehousePayload: ResolverTypeWrapper<Omit<WarehousePayload, 'errors'> & { errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  StockPayload: ResolverTypeWrapper<Omit<StockPayload, 'product' | 'errors'> & { product?: Maybe<ResolversTypes['Product']>, errors: ReadonlyArray<ResolversTypes['UserError']> }>;
  WarehouseConnection: ResolverTypeWrapper<WarehouseConnection>;
  WarehouseEdge: ResolverTypeWrapper<WarehouseEdge>;
  StockMovementConnection: ResolverTypeWrapper<Omit<StockMovementConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversTypes['StockMovementEdge']>, nodes: ReadonlyArray<ResolversTypes['StockMovement']> }>;
  StockMovementEdge: ResolverTypeWrapper<Omit<StockMovementEdge, 'node'> & { node: ResolversTypes['StockMovement'] }>;
};

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = {
  Query: Record<PropertyKey, never>;
  String: Scalars['String']['output'];
  Int: Scalars['Int']['output'];
  ID: Scalars['ID']['output'];
  Mutation: Record<PropertyKey, never>;
  Account: AccountRecord;
  AccountCreateInput: AccountCreateInput;
  AccountUpdateInput: AccountUpdateInput;
  AccountPayload: Omit<AccountPayload, 'account' | 'errors'> & { account?: Maybe<ResolversParentTypes['Account']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  Boolean: Scalars['Boolean']['output'];
  AccountConnection: Omit<AccountConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['AccountEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Account']> };
  AccountEdge: Omit<AccountEdge, 'node'> & { node: ResolversParentTypes['Account'] };
  Entry: EntryRecord;
  EntryConnection: Omit<EntryConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['EntryEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Entry']> };
  EntryEdge: Omit<EntryEdge, 'node'> & { node: ResolversParentTypes['Entry'] };
  Decimal: Scalars['Decimal']['output'];
  DateTime: Scalars['DateTime']['output'];
  JSON: Scalars['JSON']['output'];
  Node: ResolversInterfaceTypes<ResolversParentTypes>['Node'];
  Money: MoneyRecord;
  PageInfo: PageInfo;
  Cart: Omit<Cart, 'lines'> & { lines: ReadonlyArray<ResolversParentTypes['CartLine']> };
  CartLine: CartLineRecord;
  PaymentAction: PaymentAction;
  Shipment: Shipment;
  Refund: RefundRecord;
  CartLineSetInput: CartLineSetInput;
  CartCheckoutInput: CartCheckoutInput;
  OrderPayInput: OrderPayInput;
  PaymentCancelInput: PaymentCancelInput;
  OrderShipInput: OrderShipInput;
  OrderCancelInput: OrderCancelInput;
  OrderSettleInput: OrderSettleInput;
  RefundLineInput: RefundLineInput;
  OrderRefundInput: OrderRefundInput;
  CartPayload: Omit<CartPayload, 'cart' | 'errors'> & { cart?: Maybe<ResolversParentTypes['Cart']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  Currency: Currency;
  CurrencyCreateInput: CurrencyCreateInput;
  CurrencyPayload: Omit<CurrencyPayload, 'errors'> & { errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  CurrencyConnection: CurrencyConnection;
  CurrencyEdge: CurrencyEdge;
  Commission: CommissionRecord;
  CommissionSetInput: CommissionSetInput;
  CommissionPayload: Omit<CommissionPayload, 'commission' | 'errors'> & { commission?: Maybe<ResolversParentTypes['Commission']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  UserError: ResolversInterfaceTypes<ResolversParentTypes>['UserError'];
  Refusal: Refusal;
  InsufficientFunds: Omit<InsufficientFunds, 'available' | 'required'> & { available: ResolversParentTypes['Money'], required: ResolversParentTypes['Money'] };
  OutOfStock: OutOfStock;
  RateLimited: RateLimited;
  VersionConflict: VersionConflict;
  Subscription: Record<PropertyKey, never>;
  Event: PlacedEventRecord;
  Webhook: WebhookRecord;
  WebhookCreateInput: WebhookCreateInput;
  WebhookSecretRotateInput: WebhookSecretRotateInput;
  WebhookDeleteInput: WebhookDeleteInput;
  Delivery: DeliveryRecord;
  DeliveryRetryInput: DeliveryRetryInput;
  WebhookPayload: Omit<WebhookPayload, 'webhook' | 'errors'> & { webhook?: Maybe<ResolversParentTypes['Webhook']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  DeliveryPayload: Omit<DeliveryPayload, 'delivery' | 'errors'> & { delivery?: Maybe<ResolversParentTypes['Delivery']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  WebhookConnection: Omit<WebhookConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['WebhookEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Webhook']> };
  WebhookEdge: Omit<WebhookEdge, 'node'> & { node: ResolversParentTypes['Webhook'] };
  DeliveryConnection: Omit<DeliveryConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['DeliveryEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Delivery']> };
  DeliveryEdge: Omit<DeliveryEdge, 'node'> & { node: ResolversParentTypes['Delivery'] };
  Hold: HoldRecord;
  HoldCreateInput: HoldCreateInput;
  HoldCaptureInput: HoldCaptureInput;
  HoldReleaseInput: HoldReleaseInput;
  HoldPayload: Omit<HoldPayload, 'hold' | 'transfer' | 'errors'> & { hold?: Maybe<ResolversParentTypes['Hold']>, transfer?: Maybe<ResolversParentTypes['Transfer']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  HoldConnection: Omit<HoldConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['HoldEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Hold']> };
  HoldEdge: Omit<HoldEdge, 'node'> & { node: ResolversParentTypes['Hold'] };
  Address: Address;
  AddressInput: AddressInput;
  OrderLine: PricedLineRecord;
  Payment: PaymentRecord;
  Order: OrderRecord;
  OrderLineInput: OrderLineInput;
  PaymentInput: PaymentInput;
  OrderCreateInput: OrderCreateInput;
  OrderPayload: Omit<OrderPayload, 'order' | 'errors'> & { order?: Maybe<ResolversParentTypes['Order']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  OrderConnection: Omit<OrderConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['OrderEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Order']> };
  OrderEdge: Omit<OrderEdge, 'node'> & { node: ResolversParentTypes['Order'] };
  Stock: Stock;
  Product: ProductRecord;
  ProductCreateInput: ProductCreateInput;
  ProductUpdateInput: ProductUpdateInput;
  ProductPayload: Omit<ProductPayload, 'product' | 'errors'> & { product?: Maybe<ResolversParentTypes['Product']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  ProductConnection: Omit<ProductConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['ProductEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Product']> };
  ProductEdge: Omit<ProductEdge, 'node'> & { node: ResolversParentTypes['Product'] };
  Permission: Permission;
  Role: Role;
  RoleSetInput: RoleSetInput;
  UserRolesSetInput: UserRolesSetInput;
  ApiKey: ApiKeyRecord;
  ApiKeyCreateInput: ApiKeyCreateInput;
  ApiKeyRotateInput: ApiKeyRotateInput;
  ApiKeyRevokeInput: ApiKeyRevokeInput;
  RolePayload: Omit<RolePayload, 'errors'> & { errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  ApiKeyPayload: Omit<ApiKeyPayload, 'apiKey' | 'errors'> & { apiKey?: Maybe<ResolversParentTypes['ApiKey']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  RoleConnection: RoleConnection;
  RoleEdge: RoleEdge;
  ApiKeyConnection: Omit<ApiKeyConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['ApiKeyEdge']>, nodes: ReadonlyArray<ResolversParentTypes['ApiKey']> };
  ApiKeyEdge: Omit<ApiKeyEdge, 'node'> & { node: ResolversParentTypes['ApiKey'] };
  Tenant: TenantEntryRecord;
  TenantCreateInput: TenantCreateInput;
  TenantSuspendInput: TenantSuspendInput;
  TenantResumeInput: TenantResumeInput;
  BuyerGrant: BuyerGrantRecord;
  BuyerGrantSetInput: BuyerGrantSetInput;
  BuyerGrantRevokeInput: BuyerGrantRevokeInput;
  JointOrder: JointOrderRecord;
  JointOrderPart: JointOrderPartRecord;
  JointOrderCreateInput: JointOrderCreateInput;
  JointOrderPartInput: JointOrderPartInput;
  TenantPayload: Omit<TenantPayload, 'tenant' | 'errors'> & { tenant?: Maybe<ResolversParentTypes['Tenant']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  BuyerGrantPayload: Omit<BuyerGrantPayload, 'grant' | 'errors'> & { grant?: Maybe<ResolversParentTypes['BuyerGrant']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  JointOrderPayload: Omit<JointOrderPayload, 'jointOrder' | 'errors'> & { jointOrder?: Maybe<ResolversParentTypes['JointOrder']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  TenantConnection: Omit<TenantConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['TenantEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Tenant']> };
  TenantEdge: Omit<TenantEdge, 'node'> & { node: ResolversParentTypes['Tenant'] };
  BuyerGrantConnection: Omit<BuyerGrantConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['BuyerGrantEdge']>, nodes: ReadonlyArray<ResolversParentTypes['BuyerGrant']> };
  BuyerGrantEdge: Omit<BuyerGrantEdge, 'node'> & { node: ResolversParentTypes['BuyerGrant'] };
  JointOrderConnection: Omit<JointOrderConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['JointOrderEdge']>, nodes: ReadonlyArray<ResolversParentTypes['JointOrder']> };
  JointOrderEdge: Omit<JointOrderEdge, 'node'> & { node: ResolversParentTypes['JointOrder'] };
  Party: PartyRecord;
  Posting: Omit<Posting, 'from' | 'to' | 'amount'> & { from: ResolversParentTypes['Party'], to: ResolversParentTypes['Party'], amount: ResolversParentTypes['Money'] };
  Transfer: TransferRecord;
  FeeInput: FeeInput;
  TransferCreateInput: TransferCreateInput;
  TransferBatchInput: TransferBatchInput;
  TransferBatchPayload: BatchRecord;
  ShareInput: ShareInput;
  TransferSplitInput: TransferSplitInput;
  TransferReverseInput: TransferReverseInput;
  TransferPayload: Omit<TransferPayload, 'transfer' | 'errors'> & { transfer?: Maybe<ResolversParentTypes['Transfer']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  TransferConnection: Omit<TransferConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['TransferEdge']>, nodes: ReadonlyArray<ResolversParentTypes['Transfer']> };
  TransferEdge: Omit<TransferEdge, 'node'> & { node: ResolversParentTypes['Transfer'] };
  User: UserRecord;
  Profile: Profile;
  UserSettings: UserSettings;
  UserRegisterInput: UserRegisterInput;
  UserLoginInput: UserLoginInput;
  UserLogoutInput: UserLogoutInput;
  UserPasswordChangeInput: UserPasswordChangeInput;
  ProfileUpdateInput: ProfileUpdateInput;
  SettingsUpdateInput: SettingsUpdateInput;
  UserEraseInput: UserEraseInput;
  WalletCreateInput: WalletCreateInput;
  PhoneVerificationStartInput: PhoneVerificationStartInput;
  PhoneVerificationConfirmInput: PhoneVerificationConfirmInput;
  UserPayload: Omit<UserPayload, 'user' | 'errors'> & { user?: Maybe<ResolversParentTypes['User']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  PhoneVerificationPayload: Omit<PhoneVerificationPayload, 'errors'> & { errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  UserConnection: Omit<UserConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['UserEdge']>, nodes: ReadonlyArray<ResolversParentTypes['User']> };
  UserEdge: Omit<UserEdge, 'node'> & { node: ResolversParentTypes['User'] };
  Warehouse: Warehouse;
  StockMovement: MovementRecord;
  WarehouseCreateInput: WarehouseCreateInput;
  StockAdjustInput: StockAdjustInput;
  StockMoveInput: StockMoveInput;
  WarehousePayload: Omit<WarehousePayload, 'errors'> & { errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  StockPayload: Omit<StockPayload, 'product' | 'errors'> & { product?: Maybe<ResolversParentTypes['Product']>, errors: ReadonlyArray<ResolversParentTypes['UserError']> };
  WarehouseConnection: WarehouseConnection;
  WarehouseEdge: WarehouseEdge;
  StockMovementConnection: Omit<StockMovementConnection, 'edges' | 'nodes'> & { edges: ReadonlyArray<ResolversParentTypes['StockMovementEdge']>, nodes: ReadonlyArray<ResolversParentTypes['StockMovement']> };
  StockMovementEdge: Omit<StockMovementEdge, 'node'> & { node: ResolversParentTypes['StockMovement'] };
};

export type AtomicDirectiveArgs = { };

export type AtomicDirectiveResolver<Result, Parent, ContextType = any, Args = AtomicDirectiveArgs> = DirectiveResolverFn<Result, Parent, ContextType, Args>;

export type DryRunDirectiveArgs = { };

export type DryRunDirectiveResolver<Result, Parent, ContextType = any, Args = DryRunDirectiveArgs> = DirectiveResolverFn<Result, Parent, ContextType, Args>;

export type QueryResolvers<ContextType = any, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = {
  account?: Resolver<Maybe<ResolversTypes['Account']>, ParentType, ContextType, RequireFields<QueryAccountArgs, 'code'>>;
  accounts?: Resolver<ResolversTypes['AccountConnection'], ParentType, ContextType, Partial<QueryAccountsArgs>>;
  node?: Resolver<Maybe<ResolversTypes['Node']>, ParentType, ContextType, RequireFields<QueryNodeArgs, 'id'>>;
  cart?: Resolver<Maybe<ResolversTypes['Cart']>, ParentType, ContextType>;
  currency?: Resolver<Maybe<ResolversTypes['Currency']>, ParentType, ContextType, RequireFields<QueryCurrencyArgs, 'code'>>;
  customCurrencies?: Resolver<ResolversTypes['CurrencyConnection'], ParentType, ContextType, Partial<QueryCustomCurrenciesArgs>>;
  commission?: Resolver<Maybe<ResolversTypes['Commission']>, ParentType, ContextType, RequireFields<QueryCommissionArgs, 'currency'>>;
  eventTypes?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  webhooks?: Resolver<ResolversTypes['WebhookConnection'], ParentType, ContextType, Partial<QueryWebhooksArgs>>;
  deliveries?: Resolver<ResolversTypes['DeliveryConnection'], ParentType, ContextType, Partial<QueryDeliveriesArgs>>;
  hold?: Resolver<Maybe<ResolversTypes['Hold']>, ParentType, ContextType, Partial<QueryHoldArgs>>;
  holds?: Resolver<ResolversTypes['HoldConnection'], ParentType, ContextType, Partial<QueryHoldsArgs>>;
  order?: Resolver<Maybe<ResolversTypes['Order']>, ParentType, ContextType, Partial<QueryOrderArgs>>;
  orders?: Resolver<ResolversTypes['OrderConnection'], ParentType, ContextType, Partial<QueryOrdersArgs>>;
  product?: Resolver<Maybe<ResolversTypes['Product']>, ParentType, ContextType, RequireFields<QueryProductArgs, 'sku'>>;
  products?: Resolver<ResolversTypes['ProductConnection'], ParentType, ContextType, Partial<QueryProductsArgs>>;
  permissions?: Resolver<ReadonlyArray<ResolversTypes['Permission']>, ParentType, ContextType>;
  role?: Resolver<Maybe<ResolversTypes['Role']>, ParentType, ContextType, RequireFields<QueryRoleArgs, 'name'>>;
  roles?: Resolver<ResolversTypes['RoleConnection'], ParentType, ContextType, Partial<QueryRolesArgs>>;
  apiKeys?: Resolver<ResolversTypes['ApiKeyConnection'], ParentType, ContextType, Partial<QueryApiKeysArgs>>;
  tenant?: Resolver<Maybe<ResolversTypes['Tenant']>, ParentType, ContextType, Partial<QueryTenantArgs>>;
  tenants?: Resolver<ResolversTypes['TenantConnection'], ParentType, ContextType, Partial<QueryTenantsArgs>>;
  buyerGrants?: Resolver<ResolversTypes['BuyerGrantConnection'], ParentType, ContextType, Partial<QueryBuyerGrantsArgs>>;
  jointOrder?: Resolver<Maybe<ResolversTypes['JointOrder']>, ParentType, ContextType, Partial<QueryJointOrderArgs>>;
  jointOrders?: Resolver<ResolversTypes['JointOrderConnection'], ParentType, ContextType, Partial<QueryJointOrdersArgs>>;
  transfer?: Resolver<Maybe<ResolversTypes['Transfer']>, ParentType, ContextType, Partial<QueryTransferArgs>>;
  transfers?: Resolver<ResolversTypes['TransferConnection'], ParentType, ContextType, Partial<QueryTransfersArgs>>;
  me?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  user?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType, Partial<QueryUserArgs>>;
  users?: Resolver<ResolversTypes['UserConnection'], ParentType, ContextType, Partial<QueryUsersArgs>>;
  warehouses?: Resolver<ResolversTypes['WarehouseConnection'], ParentType, ContextType, Partial<QueryWarehousesArgs>>;
};

export type MutationResolvers<ContextType = any, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = {
  accountCreate?: Resolver<Maybe<ResolversTypes['AccountPayload']>, ParentType, ContextType, RequireFields<MutationAccountCreateArgs, 'input'>>;
  accountUpdate?: Resolver<Maybe<ResolversTypes['AccountPayload']>, ParentType, ContextType, RequireFields<MutationAccountUpdateArgs, 'input'>>;
  cartLineSet?: Resolver<Maybe<ResolversTypes['CartPayload']>, ParentType, ContextType, RequireFields<MutationCartLineSetArgs, 'input'>>;
  cartCheckout?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationCartCheckoutArgs, 'input'>>;
  currencyCreate?: Resolver<Maybe<ResolversTypes['CurrencyPayload']>, ParentType, ContextType, RequireFields<MutationCurrencyCreateArgs, 'input'>>;
  commissionSet?: Resolver<Maybe<ResolversTypes['CommissionPayload']>, ParentType, ContextType, RequireFields<MutationCommissionSetArgs, 'input'>>;
  webhookCreate?: Resolver<Maybe<ResolversTypes['WebhookPayload']>, ParentType, ContextType, RequireFields<MutationWebhookCreateArgs, 'input'>>;
  webhookSecretRotate?: Resolver<Maybe<ResolversTypes['WebhookPayload']>, ParentType, ContextType, RequireFields<MutationWebhookSecretRotateArgs, 'input'>>;
  webhookDelete?: Resolver<Maybe<ResolversTypes['WebhookPayload']>, ParentType, ContextType, RequireFields<MutationWebhookDeleteArgs, 'input'>>;
  deliveryRetry?: Resolver<Maybe<ResolversTypes['DeliveryPayload']>, ParentType, ContextType, RequireFields<MutationDeliveryRetryArgs, 'input'>>;
  holdCreate?: Resolver<Maybe<ResolversTypes['HoldPayload']>, ParentType, ContextType, RequireFields<MutationHoldCreateArgs, 'input'>>;
  holdCapture?: Resolver<Maybe<ResolversTypes['HoldPayload']>, ParentType, ContextType, RequireFields<MutationHoldCaptureArgs, 'input'>>;
  holdRelease?: Resolver<Maybe<ResolversTypes['HoldPayload']>, ParentType, ContextType, RequireFields<MutationHoldReleaseArgs, 'input'>>;
  orderCreate?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationOrderCreateArgs, 'input'>>;
  orderPay?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationOrderPayArgs, 'input'>>;
  paymentCancel?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationPaymentCancelArgs, 'input'>>;
  orderShip?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationOrderShipArgs, 'input'>>;
  orderCancel?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationOrderCancelArgs, 'input'>>;
  orderRefund?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationOrderRefundArgs, 'input'>>;
  orderSettle?: Resolver<Maybe<ResolversTypes['OrderPayload']>, ParentType, ContextType, RequireFields<MutationOrderSettleArgs, 'input'>>;
  productCreate?: Resolver<Maybe<ResolversTypes['ProductPayload']>, ParentType, ContextType, RequireFields<MutationProductCreateArgs, 'input'>>;
  productUpdate?: Resolver<Maybe<ResolversTypes['ProductPayload']>, ParentType, ContextType, RequireFields<MutationProductUpdateArgs, 'input'>>;
  roleSet?: Resolver<Maybe<ResolversTypes['RolePayload']>, ParentType, ContextType, RequireFields<MutationRoleSetArgs, 'input'>>;
  userRolesSet?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationUserRolesSetArgs, 'input'>>;
  apiKeyCreate?: Resolver<Maybe<ResolversTypes['ApiKeyPayload']>, ParentType, ContextType, RequireFields<MutationApiKeyCreateArgs, 'input'>>;
  apiKeyRotate?: Resolver<Maybe<ResolversTypes['ApiKeyPayload']>, ParentType, ContextType, RequireFields<MutationApiKeyRotateArgs, 'input'>>;
  apiKeyRevoke?: Resolver<Maybe<ResolversTypes['ApiKeyPayload']>, ParentType, ContextType, RequireFields<MutationApiKeyRevokeArgs, 'input'>>;
  tenantCreate?: Resolver<Maybe<ResolversTypes['TenantPayload']>, ParentType, ContextType, RequireFields<MutationTenantCreateArgs, 'input'>>;
  tenantSuspend?: Resolver<Maybe<ResolversTypes['TenantPayload']>, ParentType, ContextType, RequireFields<MutationTenantSuspendArgs, 'input'>>;
  tenantResume?: Resolver<Maybe<ResolversTypes['TenantPayload']>, ParentType, ContextType, RequireFields<MutationTenantResumeArgs, 'input'>>;
  buyerGrantSet?: Resolver<Maybe<ResolversTypes['BuyerGrantPayload']>, ParentType, ContextType, RequireFields<MutationBuyerGrantSetArgs, 'input'>>;
  buyerGrantRevoke?: Resolver<Maybe<ResolversTypes['BuyerGrantPayload']>, ParentType, ContextType, RequireFields<MutationBuyerGrantRevokeArgs, 'input'>>;
  jointOrderCreate?: Resolver<Maybe<ResolversTypes['JointOrderPayload']>, ParentType, ContextType, RequireFields<MutationJointOrderCreateArgs, 'input'>>;
  transferCreate?: Resolver<Maybe<ResolversTypes['TransferPayload']>, ParentType, ContextType, RequireFields<MutationTransferCreateArgs, 'input'>>;
  transferBatch?: Resolver<Maybe<ResolversTypes['TransferBatchPayload']>, ParentType, ContextType, RequireFields<MutationTransferBatchArgs, 'input'>>;
  transferSplit?: Resolver<Maybe<ResolversTypes['TransferPayload']>, ParentType, ContextType, RequireFields<MutationTransferSplitArgs, 'input'>>;
  transferReverse?: Resolver<Maybe<ResolversTypes['TransferPayload']>, ParentType, ContextType, RequireFields<MutationTransferReverseArgs, 'input'>>;
  userRegister?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationUserRegisterArgs, 'input'>>;
  userLogin?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationUserLoginArgs, 'input'>>;
  userLogout?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, Partial<MutationUserLogoutArgs>>;
  userPasswordChange?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationUserPasswordChangeArgs, 'input'>>;
  profileUpdate?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationProfileUpdateArgs, 'input'>>;
  settingsUpdate?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationSettingsUpdateArgs, 'input'>>;
  userErase?: Resolver<Maybe<ResolversTypes['UserPayload']>, ParentType, ContextType, RequireFields<MutationUserEraseArgs, 'input'>>;
  walletCreate?: Resolver<Maybe<ResolversTypes['AccountPayload']>, ParentType, ContextType, RequireFields<MutationWalletCreateArgs, 'input'>>;
  phoneVerificationStart?: Resolver<Maybe<ResolversTypes['PhoneVerificationPayload']>, ParentType, ContextType, RequireFields<MutationPhoneVerificationStartArgs, 'input'>>;
  phoneVerificationConfirm?: Resolver<Maybe<ResolversTypes['PhoneVerificationPayload']>, ParentType, ContextType, RequireFields<MutationPhoneVerificationConfirmArgs, 'input'>>;
  warehouseCreate?: Resolver<Maybe<ResolversTypes['WarehousePayload']>, ParentType, ContextType, RequireFields<MutationWarehouseCreateArgs, 'input'>>;
  stockAdjust?: Resolver<Maybe<ResolversTypes['StockPayload']>, ParentType, ContextType, RequireFields<MutationStockAdjustArgs, 'input'>>;
  stockMove?: Resolver<Maybe<ResolversTypes['StockPayload']>, ParentType, ContextType, RequireFields<MutationStockMoveArgs, 'input'>>;
};

export type AccountResolvers<ContextType = any, ParentType extends ResolversParentTypes['Account'] = ResolversParentTypes['Account']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  code?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  currency?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['AccountKind'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['AccountStatus'], ParentType, ContextType>;
  version?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  balance?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  balanceAt?: Resolver<ResolversTypes['Money'], ParentType, ContextType, RequireFields<AccountBalanceAtArgs, 'time'>>;
  held?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  available?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  overdraftLimit?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  metadata?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  entries?: Resolver<ResolversTypes['EntryConnection'], ParentType, ContextType, Partial<AccountEntriesArgs>>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type AccountPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['AccountPayload'] = ResolversParentTypes['AccountPayload']> = {
  account?: Resolver<Maybe<ResolversTypes['Account']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type AccountConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['AccountConnection'] = ResolversParentTypes['AccountConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['AccountEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Account']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type AccountEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['AccountEdge'] = ResolversParentTypes['AccountEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Account'], ParentType, ContextType>;
};

export type EntryResolvers<ContextType = any, ParentType extends ResolversParentTypes['Entry'] = ResolversParentTypes['Entry']> = {
  transfer?: Resolver<ResolversTypes['Transfer'], ParentType, ContextType>;
  amount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  balanceAfter?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  hash?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type EntryConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['EntryConnection'] = ResolversParentTypes['EntryConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['EntryEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Entry']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type EntryEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['EntryEdge'] = ResolversParentTypes['EntryEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Entry'], ParentType, ContextType>;
};

export interface DecimalScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['Decimal'], any> {
  name: 'Decimal';
}

export interface DateTimeScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['DateTime'], any> {
  name: 'DateTime';
}

export interface JsonScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['JSON'], any> {
  name: 'JSON';
}

export type NodeResolvers<ContextType = any, ParentType extends ResolversParentTypes['Node'] = ResolversParentTypes['Node']> = {
  __resolveType: TypeResolveFn<'Account' | 'Refund' | 'Webhook' | 'Hold' | 'Payment' | 'Order' | 'Product' | 'ApiKey' | 'JointOrder' | 'Transfer' | 'User', ParentType, ContextType>;
};

export type MoneyResolvers<ContextType = any, ParentType extends ResolversParentTypes['Money'] = ResolversParentTypes['Money']> = {
  amount?: Resolver<ResolversTypes['Decimal'], ParentType, ContextType>;
  minorUnits?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  currency?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type PageInfoResolvers<ContextType = any, ParentType extends ResolversParentTypes['PageInfo'] = ResolversParentTypes['PageInfo']> = {
  hasNextPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  hasPreviousPage?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  startCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  endCursor?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type CartResolvers<ContextType = any, ParentType extends ResolversParentTypes['Cart'] = ResolversParentTypes['Cart']> = {
  lines?: Resolver<ReadonlyArray<ResolversTypes['CartLine']>, ParentType, ContextType>;
};

export type CartLineResolvers<ContextType = any, ParentType extends ResolversParentTypes['CartLine'] = ResolversParentTypes['CartLine']> = {
  product?: Resolver<ResolversTypes['Product'], ParentType, ContextType>;
  quantity?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type PaymentActionResolvers<ContextType = any, ParentType extends ResolversParentTypes['PaymentAction'] = ResolversParentTypes['PaymentAction']> = {
  clientSecret?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  redirectUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ShipmentResolvers<ContextType = any, ParentType extends ResolversParentTypes['Shipment'] = ResolversParentTypes['Shipment']> = {
  trackingCode?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  shippedAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type RefundResolvers<ContextType = any, ParentType extends ResolversParentTypes['Refund'] = ResolversParentTypes['Refund']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  payment?: Resolver<ResolversTypes['Payment'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['RefundStatus'], ParentType, ContextType>;
  amount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type CartPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['CartPayload'] = ResolversParentTypes['CartPayload']> = {
  cart?: Resolver<Maybe<ResolversTypes['Cart']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type CurrencyResolvers<ContextType = any, ParentType extends ResolversParentTypes['Currency'] = ResolversParentTypes['Currency']> = {
  code?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  decimals?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type CurrencyPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['CurrencyPayload'] = ResolversParentTypes['CurrencyPayload']> = {
  currency?: Resolver<Maybe<ResolversTypes['Currency']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type CurrencyConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['CurrencyConnection'] = ResolversParentTypes['CurrencyConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['CurrencyEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Currency']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type CurrencyEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['CurrencyEdge'] = ResolversParentTypes['CurrencyEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Currency'], ParentType, ContextType>;
};

export type CommissionResolvers<ContextType = any, ParentType extends ResolversParentTypes['Commission'] = ResolversParentTypes['Commission']> = {
  to?: Resolver<ResolversTypes['Party'], ParentType, ContextType>;
  fixed?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  percent?: Resolver<ResolversTypes['Decimal'], ParentType, ContextType>;
};

export type CommissionPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['CommissionPayload'] = ResolversParentTypes['CommissionPayload']> = {
  commission?: Resolver<Maybe<ResolversTypes['Commission']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type UserErrorResolvers<ContextType = any, ParentType extends ResolversParentTypes['UserError'] = ResolversParentTypes['UserError']> = {
  __resolveType: TypeResolveFn<'Refusal' | 'InsufficientFunds' | 'OutOfStock' | 'RateLimited' | 'VersionConflict', ParentType, ContextType>;
};

export type RefusalResolvers<ContextType = any, ParentType extends ResolversParentTypes['Refusal'] = ResolversParentTypes['Refusal']> = {
  code?: Resolver<ResolversTypes['ErrorCode'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  field?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type InsufficientFundsResolvers<ContextType = any, ParentType extends ResolversParentTypes['InsufficientFunds'] = ResolversParentTypes['InsufficientFunds']> = {
  code?: Resolver<ResolversTypes['ErrorCode'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  field?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  account?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  available?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  required?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type OutOfStockResolvers<ContextType = any, ParentType extends ResolversParentTypes['OutOfStock'] = ResolversParentTypes['OutOfStock']> = {
  code?: Resolver<ResolversTypes['ErrorCode'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  field?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  sku?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  available?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  requested?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type RateLimitedResolvers<ContextType = any, ParentType extends ResolversParentTypes['RateLimited'] = ResolversParentTypes['RateLimited']> = {
  code?: Resolver<ResolversTypes['ErrorCode'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  field?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  retryAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type VersionConflictResolvers<ContextType = any, ParentType extends ResolversParentTypes['VersionConflict'] = ResolversParentTypes['VersionConflict']> = {
  code?: Resolver<ResolversTypes['ErrorCode'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  field?: Resolver<Maybe<ReadonlyArray<ResolversTypes['String']>>, ParentType, ContextType>;
  currentVersion?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type SubscriptionResolvers<ContextType = any, ParentType extends ResolversParentTypes['Subscription'] = ResolversParentTypes['Subscription']> = {
  events?: SubscriptionResolver<ResolversTypes['Event'], "events", ParentType, ContextType, Partial<SubscriptionEventsArgs>>;
};

export type EventResolvers<ContextType = any, ParentType extends ResolversParentTypes['Event'] = ResolversParentTypes['Event']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  type?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  subjectId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  subject?: Resolver<Maybe<ResolversTypes['Node']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type WebhookResolvers<ContextType = any, ParentType extends ResolversParentTypes['Webhook'] = ResolversParentTypes['Webhook']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  types?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  deletedAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type DeliveryResolvers<ContextType = any, ParentType extends ResolversParentTypes['Delivery'] = ResolversParentTypes['Delivery']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  receiver?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  eventId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  eventType?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  status?: Resolver<ResolversTypes['DeliveryStatus'], ParentType, ContextType>;
  attempts?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  lastError?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  nextAttemptAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type WebhookPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['WebhookPayload'] = ResolversParentTypes['WebhookPayload']> = {
  webhook?: Resolver<Maybe<ResolversTypes['Webhook']>, ParentType, ContextType>;
  secret?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type DeliveryPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['DeliveryPayload'] = ResolversParentTypes['DeliveryPayload']> = {
  delivery?: Resolver<Maybe<ResolversTypes['Delivery']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type WebhookConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['WebhookConnection'] = ResolversParentTypes['WebhookConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['WebhookEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Webhook']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type WebhookEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['WebhookEdge'] = ResolversParentTypes['WebhookEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Webhook'], ParentType, ContextType>;
};

export type DeliveryConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['DeliveryConnection'] = ResolversParentTypes['DeliveryConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['DeliveryEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Delivery']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type DeliveryEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['DeliveryEdge'] = ResolversParentTypes['DeliveryEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Delivery'], ParentType, ContextType>;
};

export type HoldResolvers<ContextType = any, ParentType extends ResolversParentTypes['Hold'] = ResolversParentTypes['Hold']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['HoldStatus'], ParentType, ContextType>;
  from?: Resolver<ResolversTypes['Party'], ParentType, ContextType>;
  to?: Resolver<ResolversTypes['Party'], ParentType, ContextType>;
  amount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  captured?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  description?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  metadata?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  expiresAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type HoldPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['HoldPayload'] = ResolversParentTypes['HoldPayload']> = {
  hold?: Resolver<Maybe<ResolversTypes['Hold']>, ParentType, ContextType>;
  transfer?: Resolver<Maybe<ResolversTypes['Transfer']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type HoldConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['HoldConnection'] = ResolversParentTypes['HoldConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['HoldEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Hold']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type HoldEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['HoldEdge'] = ResolversParentTypes['HoldEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Hold'], ParentType, ContextType>;
};

export type AddressResolvers<ContextType = any, ParentType extends ResolversParentTypes['Address'] = ResolversParentTypes['Address']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  lines?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
  city?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  postalCode?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  country?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type OrderLineResolvers<ContextType = any, ParentType extends ResolversParentTypes['OrderLine'] = ResolversParentTypes['OrderLine']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  product?: Resolver<ResolversTypes['Product'], ParentType, ContextType>;
  quantity?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  unitPrice?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  total?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  discount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  refundedQuantity?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type PaymentResolvers<ContextType = any, ParentType extends ResolversParentTypes['Payment'] = ResolversParentTypes['Payment']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  reference?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['PaymentStatus'], ParentType, ContextType>;
  amount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  transfer?: Resolver<Maybe<ResolversTypes['Transfer']>, ParentType, ContextType>;
  failureReason?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  nextAction?: Resolver<Maybe<ResolversTypes['PaymentAction']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type OrderResolvers<ContextType = any, ParentType extends ResolversParentTypes['Order'] = ResolversParentTypes['Order']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  reference?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['OrderStatus'], ParentType, ContextType>;
  paymentStatus?: Resolver<ResolversTypes['OrderPaymentStatus'], ParentType, ContextType>;
  lines?: Resolver<ReadonlyArray<ResolversTypes['OrderLine']>, ParentType, ContextType>;
  customer?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  discount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  refunded?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  refunds?: Resolver<ReadonlyArray<ResolversTypes['Refund']>, ParentType, ContextType>;
  inSuspense?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  shipment?: Resolver<Maybe<ResolversTypes['Shipment']>, ParentType, ContextType>;
  expiresAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  total?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  paid?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  payments?: Resolver<ReadonlyArray<ResolversTypes['Payment']>, ParentType, ContextType>;
  shipTo?: Resolver<Maybe<ResolversTypes['Address']>, ParentType, ContextType>;
  metadata?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  buyer?: Resolver<Maybe<ResolversTypes['Tenant']>, ParentType, ContextType>;
  jointOrderId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type OrderPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['OrderPayload'] = ResolversParentTypes['OrderPayload']> = {
  order?: Resolver<Maybe<ResolversTypes['Order']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type OrderConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['OrderConnection'] = ResolversParentTypes['OrderConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['OrderEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Order']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type OrderEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['OrderEdge'] = ResolversParentTypes['OrderEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Order'], ParentType, ContextType>;
};

export type StockResolvers<ContextType = any, ParentType extends ResolversParentTypes['Stock'] = ResolversParentTypes['Stock']> = {
  onHand?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  reserved?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  available?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type ProductResolvers<ContextType = any, ParentType extends ResolversParentTypes['Product'] = ResolversParentTypes['Product']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  sku?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  price?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
  version?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  stock?: Resolver<ResolversTypes['Stock'], ParentType, ContextType, Partial<ProductStockArgs>>;
  movements?: Resolver<ResolversTypes['StockMovementConnection'], ParentType, ContextType, Partial<ProductMovementsArgs>>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type ProductPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['ProductPayload'] = ResolversParentTypes['ProductPayload']> = {
  product?: Resolver<Maybe<ResolversTypes['Product']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type ProductConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['ProductConnection'] = ResolversParentTypes['ProductConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['ProductEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Product']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type ProductEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['ProductEdge'] = ResolversParentTypes['ProductEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Product'], ParentType, ContextType>;
};

export type PermissionResolvers<ContextType = any, ParentType extends ResolversParentTypes['Permission'] = ResolversParentTypes['Permission']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  description?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type RoleResolvers<ContextType = any, ParentType extends ResolversParentTypes['Role'] = ResolversParentTypes['Role']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  permissions?: Resolver<ReadonlyArray<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ApiKeyResolvers<ContextType = any, ParentType extends ResolversParentTypes['ApiKey'] = ResolversParentTypes['ApiKey']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  role?: Resolver<ResolversTypes['Role'], ParentType, ContextType>;
  revokedAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type RolePayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['RolePayload'] = ResolversParentTypes['RolePayload']> = {
  role?: Resolver<Maybe<ResolversTypes['Role']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type ApiKeyPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['ApiKeyPayload'] = ResolversParentTypes['ApiKeyPayload']> = {
  apiKey?: Resolver<Maybe<ResolversTypes['ApiKey']>, ParentType, ContextType>;
  secret?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type RoleConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['RoleConnection'] = ResolversParentTypes['RoleConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['RoleEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Role']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type RoleEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['RoleEdge'] = ResolversParentTypes['RoleEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Role'], ParentType, ContextType>;
};

export type ApiKeyConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['ApiKeyConnection'] = ResolversParentTypes['ApiKeyConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['ApiKeyEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['ApiKey']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type ApiKeyEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['ApiKeyEdge'] = ResolversParentTypes['ApiKeyEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['ApiKey'], ParentType, ContextType>;
};

export type TenantResolvers<ContextType = any, ParentType extends ResolversParentTypes['Tenant'] = ResolversParentTypes['Tenant']> = {
  slug?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  status?: Resolver<Maybe<ResolversTypes['TenantStatus']>, ParentType, ContextType>;
  cluster?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  createdAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
};

export type BuyerGrantResolvers<ContextType = any, ParentType extends ResolversParentTypes['BuyerGrant'] = ResolversParentTypes['BuyerGrant']> = {
  buyer?: Resolver<ResolversTypes['Tenant'], ParentType, ContextType>;
  account?: Resolver<ResolversTypes['Party'], ParentType, ContextType>;
};

export type JointOrderResolvers<ContextType = any, ParentType extends ResolversParentTypes['JointOrder'] = ResolversParentTypes['JointOrder']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  status?: Resolver<ResolversTypes['JointOrderStatus'], ParentType, ContextType>;
  buyer?: Resolver<ResolversTypes['Tenant'], ParentType, ContextType>;
  parts?: Resolver<ReadonlyArray<ResolversTypes['JointOrderPart']>, ParentType, ContextType>;
  reason?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type JointOrderPartResolvers<ContextType = any, ParentType extends ResolversParentTypes['JointOrderPart'] = ResolversParentTypes['JointOrderPart']> = {
  tenant?: Resolver<ResolversTypes['Tenant'], ParentType, ContextType>;
  order?: Resolver<ResolversTypes['Order'], ParentType, ContextType>;
};

export type TenantPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['TenantPayload'] = ResolversParentTypes['TenantPayload']> = {
  tenant?: Resolver<Maybe<ResolversTypes['Tenant']>, ParentType, ContextType>;
  apiKey?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type BuyerGrantPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['BuyerGrantPayload'] = ResolversParentTypes['BuyerGrantPayload']> = {
  grant?: Resolver<Maybe<ResolversTypes['BuyerGrant']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type JointOrderPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['JointOrderPayload'] = ResolversParentTypes['JointOrderPayload']> = {
  jointOrder?: Resolver<Maybe<ResolversTypes['JointOrder']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type TenantConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['TenantConnection'] = ResolversParentTypes['TenantConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['TenantEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Tenant']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type TenantEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['TenantEdge'] = ResolversParentTypes['TenantEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Tenant'], ParentType, ContextType>;
};

export type BuyerGrantConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['BuyerGrantConnection'] = ResolversParentTypes['BuyerGrantConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['BuyerGrantEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['BuyerGrant']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type BuyerGrantEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['BuyerGrantEdge'] = ResolversParentTypes['BuyerGrantEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['BuyerGrant'], ParentType, ContextType>;
};

export type JointOrderConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['JointOrderConnection'] = ResolversParentTypes['JointOrderConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['JointOrderEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['JointOrder']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type JointOrderEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['JointOrderEdge'] = ResolversParentTypes['JointOrderEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['JointOrder'], ParentType, ContextType>;
};

export type PartyResolvers<ContextType = any, ParentType extends ResolversParentTypes['Party'] = ResolversParentTypes['Party']> = {
  code?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  account?: Resolver<Maybe<ResolversTypes['Account']>, ParentType, ContextType>;
};

export type PostingResolvers<ContextType = any, ParentType extends ResolversParentTypes['Posting'] = ResolversParentTypes['Posting']> = {
  from?: Resolver<ResolversTypes['Party'], ParentType, ContextType>;
  to?: Resolver<ResolversTypes['Party'], ParentType, ContextType>;
  amount?: Resolver<ResolversTypes['Money'], ParentType, ContextType>;
};

export type TransferResolvers<ContextType = any, ParentType extends ResolversParentTypes['Transfer'] = ResolversParentTypes['Transfer']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  key?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  postings?: Resolver<ReadonlyArray<ResolversTypes['Posting']>, ParentType, ContextType>;
  description?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  metadata?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  reverses?: Resolver<Maybe<ResolversTypes['Transfer']>, ParentType, ContextType>;
  reversals?: Resolver<ReadonlyArray<ResolversTypes['Transfer']>, ParentType, ContextType>;
  hold?: Resolver<Maybe<ResolversTypes['Hold']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type TransferBatchPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['TransferBatchPayload'] = ResolversParentTypes['TransferBatchPayload']> = {
  results?: Resolver<ReadonlyArray<ResolversTypes['TransferPayload']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type TransferPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['TransferPayload'] = ResolversParentTypes['TransferPayload']> = {
  transfer?: Resolver<Maybe<ResolversTypes['Transfer']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type TransferConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['TransferConnection'] = ResolversParentTypes['TransferConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['TransferEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Transfer']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type TransferEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['TransferEdge'] = ResolversParentTypes['TransferEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Transfer'], ParentType, ContextType>;
};

export type UserResolvers<ContextType = any, ParentType extends ResolversParentTypes['User'] = ResolversParentTypes['User']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  username?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  email?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  profile?: Resolver<ResolversTypes['Profile'], ParentType, ContextType>;
  settings?: Resolver<ResolversTypes['UserSettings'], ParentType, ContextType>;
  roles?: Resolver<ReadonlyArray<ResolversTypes['Role']>, ParentType, ContextType>;
  bonusMarks?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  accounts?: Resolver<ReadonlyArray<ResolversTypes['Account']>, ParentType, ContextType>;
  erasedAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
};

export type ProfileResolvers<ContextType = any, ParentType extends ResolversParentTypes['Profile'] = ResolversParentTypes['Profile']> = {
  fullName?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  bio?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  location?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  phone?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  phoneVerified?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
};

export type UserSettingsResolvers<ContextType = any, ParentType extends ResolversParentTypes['UserSettings'] = ResolversParentTypes['UserSettings']> = {
  theme?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  emailNotifications?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  language?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type UserPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['UserPayload'] = ResolversParentTypes['UserPayload']> = {
  user?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  token?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type PhoneVerificationPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['PhoneVerificationPayload'] = ResolversParentTypes['PhoneVerificationPayload']> = {
  verificationId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type UserConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['UserConnection'] = ResolversParentTypes['UserConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['UserEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['User']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type UserEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['UserEdge'] = ResolversParentTypes['UserEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['User'], ParentType, ContextType>;
};

export type WarehouseResolvers<ContextType = any, ParentType extends ResolversParentTypes['Warehouse'] = ResolversParentTypes['Warehouse']> = {
  code?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type StockMovementResolvers<ContextType = any, ParentType extends ResolversParentTypes['StockMovement'] = ResolversParentTypes['StockMovement']> = {
  warehouse?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  onHandChange?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  reservedChange?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  reason?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  order?: Resolver<Maybe<ResolversTypes['Order']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
};

export type WarehousePayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['WarehousePayload'] = ResolversParentTypes['WarehousePayload']> = {
  warehouse?: Resolver<Maybe<ResolversTypes['Warehouse']>, ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type StockPayloadResolvers<ContextType = any, ParentType extends ResolversParentTypes['StockPayload'] = ResolversParentTypes['StockPayload']> = {
  product?: Resolver<Maybe<ResolversTypes['Product']>, ParentType, ContextType>;
  replayed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  errors?: Resolver<ReadonlyArray<ResolversTypes['UserError']>, ParentType, ContextType>;
};

export type WarehouseConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['WarehouseConnection'] = ResolversParentTypes['WarehouseConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['WarehouseEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['Warehouse']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type WarehouseEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['WarehouseEdge'] = ResolversParentTypes['WarehouseEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['Warehouse'], ParentType, ContextType>;
};

export type StockMovementConnectionResolvers<ContextType = any, ParentType extends ResolversParentTypes['StockMovementConnection'] = ResolversParentTypes['StockMovementConnection']> = {
  edges?: Resolver<ReadonlyArray<ResolversTypes['StockMovementEdge']>, ParentType, ContextType>;
  nodes?: Resolver<ReadonlyArray<ResolversTypes['StockMovement']>, ParentType, ContextType>;
  pageInfo?: Resolver<ResolversTypes['PageInfo'], ParentType, ContextType>;
};

export type StockMovementEdgeResolvers<ContextType = any, ParentType extends ResolversParentTypes['StockMovementEdge'] = ResolversParentTypes['StockMovementEdge']> = {
  cursor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  node?: Resolver<ResolversTypes['StockMovement'], ParentType, ContextType>;
};

export type Resolvers<ContextType = any> = {
  Query?: QueryResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  Account?: AccountResolvers<ContextType>;
  AccountPayload?: AccountPayloadResolvers<ContextType>;
  AccountConnection?: AccountConnectionResolvers<ContextType>;
  AccountEdge?: AccountEdgeResolvers<ContextType>;
  Entry?: EntryResolvers<ContextType>;
  EntryConnection?: EntryConnectionResolvers<ContextType>;
  EntryEdge?: EntryEdgeResolvers<ContextType>;
  Decimal?: GraphQLScalarType;
  DateTime?: GraphQLScalarType;
  JSON?: GraphQLScalarType;
  Node?: NodeResolvers<ContextType>;
  Money?: MoneyResolvers<ContextType>;
  PageInfo?: PageInfoResolvers<ContextType>;
  Cart?: CartResolvers<ContextType>;
  CartLine?: CartLineResolvers<ContextType>;
  PaymentAction?: PaymentActionResolvers<ContextType>;
  Shipment?: ShipmentResolvers<ContextType>;
  Refund?: RefundResolvers<ContextType>;
  CartPayload?: CartPayloadResolvers<ContextType>;
  Currency?: CurrencyResolvers<ContextType>;
  CurrencyPayload?: CurrencyPayloadResolvers<ContextType>;
  CurrencyConnection?: CurrencyConnectionResolvers<ContextType>;
  CurrencyEdge?: CurrencyEdgeResolvers<ContextType>;
  Commission?: CommissionResolvers<ContextType>;
  CommissionPayload?: CommissionPayloadResolvers<ContextType>;
  UserError?: UserErrorResolvers<ContextType>;
  Refusal?: RefusalResolvers<ContextType>;
  InsufficientFunds?: InsufficientFundsResolvers<ContextType>;
  OutOfStock?: OutOfStockResolvers<ContextType>;
  RateLimited?: RateLimitedResolvers<ContextType>;
  VersionConflict?: VersionConflictResolvers<ContextType>;
  Subscription?: SubscriptionResolvers<ContextType>;
  Event?: EventResolvers<ContextType>;
  Webhook?: WebhookResolvers<ContextType>;
  Delivery?: DeliveryResolvers<ContextType>;
  WebhookPayload?: WebhookPayloadResolvers<ContextType>;
  DeliveryPayload?: DeliveryPayloadResolvers<ContextType>;
  WebhookConnection?: WebhookConnectionResolvers<ContextType>;
  WebhookEdge?: WebhookEdgeResolvers<ContextType>;
  DeliveryConnection?: DeliveryConnectionResolvers<ContextType>;
  DeliveryEdge?: DeliveryEdgeResolvers<ContextType>;
  Hold?: HoldResolvers<ContextType>;
  HoldPayload?: HoldPayloadResolvers<ContextType>;
  HoldConnection?: HoldConnectionResolvers<ContextType>;
  HoldEdge?: HoldEdgeResolvers<ContextType>;
  Address?: AddressResolvers<ContextType>;
  OrderLine?: OrderLineResolvers<ContextType>;
  Payment?: PaymentResolvers<ContextType>;
  Order?: OrderResolvers<ContextType>;
  OrderPayload?: OrderPayloadResolvers<ContextType>;
  OrderConnection?: OrderConnectionResolvers<ContextType>;
  OrderEdge?: OrderEdgeResolvers<ContextType>;
  Stock?: StockResolvers<ContextType>;
  Product?: ProductResolvers<ContextType>;
  ProductPayload?: ProductPayloadResolvers<ContextType>;
  ProductConnection?: ProductConnectionResolvers<ContextType>;
  ProductEdge?: ProductEdgeResolvers<ContextType>;
  Permission?: PermissionResolvers<ContextType>;
  Role?: RoleResolvers<ContextType>;
  ApiKey?: ApiKeyResolvers<ContextType>;
  RolePayload?: RolePayloadResolvers<ContextType>;
  ApiKeyPayload?: ApiKeyPayloadResolvers<ContextType>;
  RoleConnection?: RoleConnectionResolvers<ContextType>;
  RoleEdge?: RoleEdgeResolvers<ContextType>;
  ApiKeyConnection?: ApiKeyConnectionResolvers<ContextType>;
  ApiKeyEdge?: ApiKeyEdgeResolvers<ContextType>;
  Tenant?: TenantResolvers<ContextType>;
  BuyerGrant?: BuyerGrantResolvers<ContextType>;
  JointOrder?: JointOrderResolvers<ContextType>;
  JointOrderPart?: JointOrderPartResolvers<ContextType>;
  TenantPayload?: TenantPayloadResolvers<ContextType>;
  BuyerGrantPayload?: BuyerGrantPayloadResolvers<ContextType>;
  JointOrderPayload?: JointOrderPayloadResolvers<ContextType>;
  TenantConnection?: TenantConnectionResolvers<ContextType>;
  TenantEdge?: TenantEdgeResolvers<ContextType>;
  BuyerGrantConnection?: BuyerGrantConnectionResolvers<ContextType>;
  BuyerGrantEdge?: BuyerGrantEdgeResolvers<ContextType>;
  JointOrderConnection?: JointOrderConnectionResolvers<ContextType>;
  JointOrderEdge?: JointOrderEdgeResolvers<ContextType>;
  Party?: PartyResolvers<ContextType>;
  Posting?: PostingResolvers<ContextType>;
  Transfer?: TransferResolvers<ContextType>;
  TransferBatchPayload?: TransferBatchPayloadResolvers<ContextType>;
  TransferPayload?: TransferPayloadResolvers<ContextType>;
  TransferConnection?: TransferConnectionResolvers<ContextType>;
  TransferEdge?: TransferEdgeResolvers<ContextType>;
  User?: UserResolvers<ContextType>;
  Profile?: ProfileResolvers<ContextType>;
  UserSettings?: UserSettingsResolvers<ContextType>;
  UserPayload?: UserPayloadResolvers<ContextType>;
  PhoneVerificationPayload?: PhoneVerificationPayloadResolvers<ContextType>;
  UserConnection?: UserConnectionResolvers<ContextType>;
  UserEdge?: UserEdgeResolvers<ContextType>;
  Warehouse?: WarehouseResolvers<ContextType>;
  StockMovement?: StockMovementResolvers<ContextType>;
  WarehousePayload?: WarehousePayloadResolvers<ContextType>;
  StockPayload?: StockPayloadResolvers<ContextType>;
  WarehouseConnection?: WarehouseConnectionResolvers<ContextType>;
  WarehouseEdge?: WarehouseEdgeResolvers<ContextType>;
  StockMovementConnection?: StockMovementConnectionResolvers<ContextType>;
  StockMovementEdge?: StockMovementEdgeResolvers<ContextType>;
};

export type DirectiveResolvers<ContextType = any> = {
  atomic?: AtomicDirectiveResolver<any, any, ContextType>;
  dryRun?: DryRunDirectiveResolver<any, any, ContextType>;
};
