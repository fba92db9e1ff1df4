// A publishing API as an extension: every mutation here is one transaction, with no session in sight.
import { Schema } from 'mongoose';
import { type Books, type Extension, type ResolverContext, TillbookError, updateVersioned } from 'tillbook';

const text = { type: String, required: true } as const;
const Article = new Schema({
  author: text,
  title: text,
  body: text,
  tags: [String],
  price: String,
  version: { type: Number, default: 1, required: true },
});
const Tag = new Schema({ _id: String, articles: Number });
const AuthorStats = new Schema({ _id: String, articles: Number });
const Edit = new Schema({ article: text, version: Number, body: text }).index({ article: 1, version: 1 });

async function requireArticle(books: Books, id: string) {
  const article = /^[0-9a-f]{24}$/.test(id) && (await (await books.model(Article)).findById(id));
  if (!article) throw new TillbookError('NOT_FOUND', 'There is no such article.', { field: ['id'] });
  return article;
}

async function walletOf(books: Books, user?: string) {
  const wallet = (await books.user({ id: user }))?.accounts.find(({ currency }) => currency === 'EUR');
  if (!wallet) throw new TillbookError('INVALID_STATE', 'Reader and author both need a wallet in EUR.');
  return wallet.code;
}

interface Draft {
  title: string;
  body: string;
  tags: string[];
  price?: string;
}

async function publish(draft: Draft, { books, caller }: ResolverContext) {
  const [articles, tags, stats] = [await books.model(Article), await books.model(Tag), await books.model(AuthorStats)];
  const article = await articles.create({ ...draft, author: caller.user });
  // Of two transactions that make the same tag, one meets a conflict, runs again and finds it.
  for (const _id of new Set(draft.tags)) await tags.updateOne({ _id }, { $inc: { articles: 1 } }, { upsert: true });
  await stats.updateOne({ _id: caller.user }, { $inc: { articles: 1 } }, { upsert: true });
  await books.emit({ type: 'app.article.published', subjectId: article.id });
  return article.id;
}

export const publishing: Extension = {
  models: { Article, Tag, AuthorStats, Edit },

  typeDefs: `
    type Article { id: ID!  title: String!  tags: [String!]!  version: Int!  earlierBodies: [String!]! }
    type ArticlePayload { article: Article  body: String  payment: Transfer  errors: [UserError!]! }
    input ArticleDraft { title: String!  body: String!  tags: [String!]!  price: Decimal }
    extend type User { articleCount: Int! }
    extend type Mutation {
      articlePublish(key: String!, draft: ArticleDraft!): ArticlePayload
      articleEdit(id: ID!, expectedVersion: Int!, body: String!): ArticlePayload
      articleRead(id: ID!): ArticlePayload
    }`,

  access: {
    Mutation: 'users',
    User: 'anyone',
    Article: { id: 'anyone', title: 'anyone', tags: 'anyone', version: 'anyone', earlierBodies: 'app:editor' },
    ArticlePayload: 'anyone',
  },

  resolvers: {
    Mutation: {
      async articlePublish(_, { key, draft }, context) {
        const { books } = context;
        const { result } = await books.once({ key, operation: 'articlePublish', input: draft }, () =>
          publish(draft, context),
        );
        return { article: await requireArticle(books, result) };
      },

      async articleEdit(_, { id, expectedVersion, body }, { books, caller }) {
        const before = await requireArticle(books, id);
        if (before.author !== caller.user) throw new TillbookError('FORBIDDEN', 'Only its author edits an article.');
        const article = await updateVersioned(await books.model(Article), { id, expectedVersion }, { body });
        await (await books.model(Edit)).create({ article: id, version: before.version, body: before.body });
        return { article };
      },

      async articleRead(_, { id }, { books, asRoot, caller }) {
        const article = await requireArticle(books, id);
        if (!article.price || article.author === caller.user) return { article, body: article.body };
        // With the reader's own rights and keys, so each reader pays once.
        const { transfer } = await books.transferCreate({
          key: `article/${id}`,
          from: await walletOf(asRoot, caller.user),
          to: await walletOf(asRoot, article.author),
          amount: article.price,
          currency: 'EUR',
        });
        return { article, body: article.body, payment: transfer };
      },
    },

    Article: {
      earlierBodies: async ({ id }, _, { books }) =>
        (await (await books.model(Edit)).find({ article: id }).sort('version')).map(({ body }) => body),
    },

    User: {
      articleCount: async ({ id }, _, { books }) =>
        (await (await books.model(AuthorStats)).findById(id))?.articles ?? 0,
    },
  },
};
