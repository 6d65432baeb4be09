package org.kansen.app.serve;

import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import org.kansen.app.command.Confined;
import org.kansen.app.command.Fence;
import org.kansen.app.command.Forms;
import org.kansen.app.render.JsonReport;
import org.kansen.app.report.Provenance;
import org.kansen.data.internal.TextFile;
import org.kansen.problem.Code;
import org.kansen.problem.KansenException;

/**
 * The server: it listens on this machine alone, and joins the page to the folder and the workers.
 */
public final class Workbench implements AutoCloseable {
  /** The most bytes in a request that is no upload. A model is at most 1 MiB. */
  static final int LARGEST_REQUEST = 8 << 20;

  private static final String LOOPBACK = "127.0.0.1";

  private final Guard guard = new Guard();
  private final Allowance allowance;
  private final Folder folder;
  private final Jobs jobs;
  private final Previews previews;
  private final Javalin server;

  private Workbench(Fence fence, Allowance allowance, Previews previews) {
    this.allowance = allowance;
    folder = new Folder(fence);
    jobs = new Jobs(fence, allowance);
    this.previews = previews;
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.startupWatcherEnabled = false;
              config.http.compressionStrategy = CompressionStrategy.NONE;
              route(config.routes);
            });
  }

  /** Starts one on a port, or with 0 on any that is free. Its previews warm up meanwhile. */
  public static Workbench start(Fence fence, int port, Allowance allowance) {
    Previews previews = new Previews(fence.root(), allowance);
    previews.warm();
    return start(fence, port, allowance, previews);
  }

  static Workbench start(Fence fence, int port, Allowance allowance, Previews previews) {
    Workbench workbench = new Workbench(fence, allowance, previews);
    try {
      workbench.server.start(LOOPBACK, port);
    } catch (JavalinException e) {
      workbench.close();
      throw new KansenException(
          Code.BAD_OPTION,
          "the workbench cannot listen on port " + port + ", which is in use or reserved",
          "give --port another, or leave it out");
    }
    return workbench;
  }

  /** The address of its page, which holds its token. */
  public String address() {
    return "http://" + LOOPBACK + ":" + server.port() + guard.prefix();
  }

  private void route(RoutesConfig routes) {
    String at = guard.prefix();
    routes.before(guard::check);
    routes.exception(
        KansenException.class,
        (e, context) ->
            reply(context.status(400), Map.of("errors", Confined.problems(e.problems()))));
    routes.get(at, context -> Assets.send(context, "index.html"));
    routes.get(at + "assets/{name}", context -> Assets.send(context, context.pathParam("name")));
    routes.get(
        at + "setup",
        context ->
            reply(
                context,
                JsonReport.object(
                    "version",
                    Provenance.version(),
                    "folder",
                    folder.fence().root().toString(),
                    "limits",
                    allowance.inWords(),
                    "upload",
                    allowance.uploadMegabytes(),
                    "commands",
                    Forms.all(),
                    "examples",
                    Forms.examples())));
    routes.get(at + "state", context -> send(context, folder.state()));
    routes.put(
        at + "state",
        context -> {
          folder.saveState(body(context));
          reply(context, Map.of());
        });
    routes.get(at + "files", context -> reply(context, folder.names()));
    routes.post(
        at + "files",
        context ->
            reply(
                context,
                Map.of(
                    "name",
                    folder.upload(
                        name(context),
                        context.req().getInputStream(),
                        allowance.uploadMegabytes()))));
    routes.get(
        at + "model", context -> reply(context, Map.of("text", folder.modelText(name(context)))));
    routes.put(
        at + "model",
        context -> {
          Message model = body(context);
          folder.saveModel(name(context), model.text("text"), model.text("opened"));
          reply(context, Map.of());
        });
    routes.post(at + "preview", context -> send(context, previews.answer(body(context))));
    routes.get(at + "jobs", context -> reply(context, jobs.all().stream().map(Job::json).toList()));
    routes.post(
        at + "jobs",
        context -> reply(context, jobs.start(body(context).texts("arguments")).json()));
    routes.post(
        at + "jobs/{id}/cancel",
        context -> {
          job(context).cancel();
          reply(context, job(context).json());
        });
    routes.get(at + "jobs/{id}/{name}", this::download);
  }

  private Job job(Context context) {
    return jobs.find(context.pathParam("id")).orElseThrow(NotFoundResponse::new);
  }

  private void download(Context context) throws IOException {
    String name = context.pathParam("name");
    Job job = job(context);
    if (!job.files().contains(name)) {
      throw new NotFoundResponse();
    }
    boolean shown = name.equals("report.html") && context.queryParam("show") != null;
    context
        .header("Content-Security-Policy", Guard.REPORT_POLICY)
        .contentType(shown ? "text/html; charset=utf-8" : "application/octet-stream");
    if (!shown) {
      context.header(
          "Content-Disposition",
          "attachment; filename*=UTF-8''"
              + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20"));
    }
    context.result(Files.newInputStream(folder.fence().within(job.file(name))));
  }

  private static String name(Context context) {
    return Objects.toString(context.queryParam("name"), "");
  }

  private static Message body(Context context) throws IOException {
    return Message.parse(
        new String(
            TextFile.bytes("this request", context.req().getInputStream(), LARGEST_REQUEST),
            StandardCharsets.UTF_8));
  }

  private static void reply(Context context, Object json) {
    send(context, Message.line(json));
  }

  private static void send(Context context, String json) {
    context
        .contentType("application/json; charset=utf-8")
        .result(json.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public void close() {
    server.stop();
    jobs.close();
    previews.close();
  }
}
