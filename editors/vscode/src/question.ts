// Puts one question to the server, and follows its progress.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { ExecuteCommandRequest, WorkDoneProgress, WorkDoneProgressCancelNotification } from "vscode-languageclient";
import type { Answer, Options, Question, Update } from "./protocol";
import type { Server } from "./server";

export interface Asking {
  /** Makes the server answer with what it has. */
  stop: vscode.CancellationToken;
  options?: Options;
  onUpdate?: (update: Update) => void;
  /** Is told how long the work has taken, and its latest news. */
  onProgress?: (message: string) => void;
}

export async function ask(server: Server, question: Question, model: vscode.Uri, { stop, options = {}, onUpdate, onProgress }: Asking): Promise<Answer> {
  const client = await server.client();
  const token = randomUUID();
  const answered = client.sendRequest(ExecuteCommandRequest.type, {
    command: `csp.${question}`,
    arguments: [model.toString(), options],
    workDoneToken: token,
  }) as Promise<Answer>;
  const listeners = vscode.Disposable.from(
    // Cancelling the progress rather than the request is what keeps the best so far.
    stop.onCancellationRequested(() => void client.sendNotification(WorkDoneProgressCancelNotification.type, { token })),
    client.onProgress(WorkDoneProgress.type, token, ({ message }) => {
      if (message) onProgress?.(message);
    }),
    server.onUpdate((update) => {
      if (update.token === token) onUpdate?.(update);
    }),
  );
  try {
    return await answered;
  } finally {
    listeners.dispose();
  }
}
