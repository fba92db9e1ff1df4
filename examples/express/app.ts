// An Express and Mongoose app that gives its members wallets, and keeps its own models, routes and Apollo Server.
import { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type ErrorRequestHandler } from 'express';
import { type Connection, Schema } from 'mongoose';
import { openTillbook, TillbookError } from 'tillbook';

export async function createApp(connection: Connection, rootKey: string) {
  const Member = connection.model('Member', new Schema({ nickname: { type: String, required: true }, user: String }));
  const tillbook = await openTillbook({ connection, database: `${connection.name}_books` });
  await tillbook.accountCreate({ key: 'gifts', code: 'gifts', currency: 'EUR', kind: 'EXTERNAL' });

  const app = express().use(express.json());

  // The member, their wallet and their welcome gift are stored together, or not at all.
  app.post('/members', async (request, response) => {
    const { nickname, username, email, password } = request.body;
    const token = await tillbook.transaction(async () => {
      const { user, token } = await tillbook.userRegister({ username, email, password, currency: 'EUR' });
      const gift = {
        key: `gift/${user.id}`,
        from: 'gifts',
        to: user.accounts[0]!.code,
        amount: '5.00',
        currency: 'EUR',
      };
      await tillbook.transferCreate(gift);
      await Member.create({ nickname, user: user.id });
      return token;
    });
    response.status(201).json({ token });
  });

  const api = await tillbook.mount({ rootKey });
  const apollo = new ApolloServer(api.apollo);
  await apollo.start();
  app.use('/graphql', expressMiddleware(apollo, { context: ({ req }) => api.context(req) }));

  const refuse: ErrorRequestHandler = (error, _request, response, next) => {
    const isRefusal = error instanceof TillbookError ? error.refusals.length > 0 : error.name === 'ValidationError';
    if (isRefusal) response.status(422).json({ message: error.message });
    else next(error);
  };

  return { app: app.use(refuse), close: () => apollo.stop().then(tillbook.close) };
}
