package org.kansen.app.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kansen.app.Needs;
import org.kansen.app.Shell;
import org.kansen.app.command.Fence;
import org.kansen.app.command.Forms;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** The workbench as it is used, in a real browser. The tests take turns at one browser. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
class BrowserTest {
  private static final String MARKUP = "<img src=x onerror=document.title='run'>";

  /** Selenium warns that it cannot use a protocol that these tests do not need. */
  private static final Logger DEVTOOLS = Logger.getLogger("org.openqa.selenium");

  /** Asking the driver about each element in turn would take most of the tests' time. */
  private static final String FIND =
      """
      const [selector, text] = arguments;
      return [...document.querySelectorAll(selector)].find(each =>
        (each.closest('select') ?? each).checkVisibility({ opacityProperty: true, visibilityProperty: true })
        && (each.innerText ?? each.textContent).replace(/\\s+/g, ' ').includes(text));
      """;

  private Path downloads;
  private ChromeDriver browser;

  @TempDir Path folder;
  @TempDir Path desktop;
  private Served served;

  @BeforeAll
  void startBrowser(@TempDir Path directory) {
    downloads = directory;
    Optional<File> chromium = Needs.program("chromium", "chromium-browser", "google-chrome");
    Optional<File> driver = Needs.program("chromedriver");
    Needs.orSkip(
        chromium.isPresent() && driver.isPresent(),
        "a browser: chromium and chromedriver on the PATH");
    DEVTOOLS.setLevel(Level.SEVERE);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.get())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--window-size=1366,860");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(driver.get()).build(), options);
  }

  @AfterAll
  void stopBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  private void open(Served started) {
    served = started;
    browser.get(served.workbench().address());
    shows("#model-values", "R0 2.5");
  }

  private void open() {
    open(Served.in(folder, Served.allowing(2, 600, 512)));
  }

  @AfterEach
  void close() {
    List<LogEntry> log = browser.manage().logs().get("browser").getAll();
    browser.get("about:blank");
    if (served != null) {
      served.close();
      served = null;
    }
    assertThat(log)
        .noneMatch(entry -> entry.getMessage().matches("(?s).*(Uncaught|Content Security).*"));
  }

  /** Waits for a visible element that holds a text. */
  private WebElement shows(String selector, String text) {
    AtomicReference<Object> found = new AtomicReference<>();
    try {
      Served.await(
          () -> {
            found.set(browser.executeScript(FIND, selector, text));
            return found.get() != null;
          });
    } catch (AssertionError never) {
      throw new AssertionError(
          selector
              + " never showed '"
              + text
              + "' in: "
              + browser.findElement(By.tagName("body")).getText(),
          never);
    }
    return (WebElement) found.get();
  }

  private void keys(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  /** Replaces the model's text in one edit, as pasting does. */
  private void paste(String model) {
    shows(".CodeMirror", "").click();
    new Actions(browser).keyDown(Keys.CONTROL).sendKeys("a").keyUp(Keys.CONTROL).perform();
    browser.executeCdpCommand("Input.insertText", Map.of("text", model));
  }

  private void go(String view) {
    shows("nav a", view).click();
    shows("nav a[aria-current]", view);
  }

  private void inReport(Runnable steps) {
    browser.switchTo().frame(shows("section:not([hidden]) iframe", ""));
    steps.run();
    browser.switchTo().defaultContent();
  }

  private void upload(String name, String text, String encoding) throws IOException {
    go("Data");
    browser
        .findElement(By.id("upload"))
        .sendKeys(
            Files.writeString(desktop.resolve(name), text, Charset.forName(encoding)).toString());
  }

  private String downloaded(String name) throws IOException {
    Served.await(() -> downloads.resolve(name).toFile().length() > 0);
    return Files.readString(downloads.resolve(name), StandardCharsets.ISO_8859_1);
  }

  @Test
  void aModelIsTypedBrokenMendedAndTunedByKeyboardAndSurvivesAReload() {
    // This one starts as 'kansen serve' does, with a rehearsal.
    Allowance allowance = Served.allowing(2, 600, 512);
    open(new Served(Workbench.start(Fence.about(folder), 0, allowance), allowance));
    paste(
        "parameter β = 0.6\n"
            + "parameter gamma = 0.2\n"
            + "compartment S = 990, I = 10, R\n"
            + "infect S -> I at β * S * I / 990\n"
            + "flow I -> R at ");
    keys("gama * I");
    assertThat(shows(".mistake-note", "Did you mean 'gamma'?").getText()).contains("no 'gama'");
    assertThat(shows(".mistake", "gama").getText()).isEqualTo("gama");
    shows(".cm-keyword", "infect");
    keys(Keys.BACK_SPACE.toString().repeat(5), "ma * I");
    shows("#model-values", "R0 3 = β / gamma");
    assertThat(browser.findElements(By.cssSelector(".mistake"))).isEmpty();
    shows("#diagram svg", "R");
    for (int presses = 0;
        !browser.switchTo().activeElement().equals(shows("#pin", ""));
        presses++) {
      assertThat(presses).as("presses of Tab from the editor to the pin").isLessThan(20);
      keys(Keys.TAB);
    }
    keys(Keys.ENTER);
    shows("#pins", "as written, R0 3");
    shows("[id='slider-β']", "").sendKeys(Keys.END);
    shows("#model-values", "R0 5");
    shows("#model-command", "--set β=1");
    shows("#engine option", "exact").click();
    shows("#model-command", "--engine exact --runs 50");
    shows("#engine option", "deterministic").click();
    shows("#model-command", "--engine deterministic");
    shows("#engine option", "exact").click();
    browser.navigate().refresh();
    shows("#model-command", "--engine exact --runs 50 --set β=1");
    shows("#model-values", "R0 5");
    shows("#pins", "R0 3");
    shows(".CodeMirror", "gamma * I");
  }

  @Test
  void aShiftJisFileIsReadCorrectedAndAnalysedAndItsTextStaysText() throws IOException {
    open();
    upload(
        "報告 " + MARKUP + ".csv",
        "週報\n日付,感染者数,死亡者数,備考\n"
            + IntStream.range(10, 30)
                .mapToObj(day -> "令和2年4月" + day + "日," + (40 - day + day % 3) + ",1," + MARKUP)
                .collect(Collectors.joining("\n")),
        "windows-31j");
    shows("#data-shown", "Shift_JIS");
    shows("#data-shown h2", MARKUP);
    shows("#data-shown td", MARKUP);
    shows("#data-shown .warning", "--count");
    shows("#reading [name='--count']", "").sendKeys("感染者数");
    shows("#data-shown .answer", "total 431 over 20 dates");
    shows("#data-shown .chart svg", "");
    shows("button", "Analyse this file").click();
    shows("#analyse-form [name='--generation']", "").sendKeys("gamma(mean=3, sd=1)", Keys.ENTER);
    shows("#analyse-result .command", "--generation 'gamma(mean=3, sd=1)' --count 感染者数");
    inReport(() -> shows("h1", MARKUP));
    assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    assertThat(browser.getTitle()).isEqualTo("Analyse - Kansen");
  }

  @ParameterizedTest
  @ValueSource(strings = {"oswego", "snow-cholera", "serosurvey"})
  void everyChartOfAReportIsDrawn(String example) {
    new Shell(folder).run("example " + example + " --out @study");
    browser.get(folder.resolve("study/report.html").toUri().toString());
    assertThat(
            (List<?>)
                browser.executeScript(
                    "return [...document.querySelectorAll('[data-chart]')].map(chart =>"
                        + " chart.querySelectorAll('svg path').length)"))
        .hasSizeGreaterThan(3)
        .allMatch(paths -> (Long) paths > 2);
  }

  @Test
  void pastedCellsBecomeAFile() {
    open();
    go("Data");
    browser.executeScript(
        "const box = document.getElementById('paste'); box.value = 'day\\tcases\\n"
            + "1\\t4\\n"
            + "2\\t9\\n"
            + "3\\t7'; box.dispatchEvent(new InputEvent('input', { inputType: 'insertFromPaste'"
            + " }))");
    shows("#data-shown .answer", "total 20");
    assertThat(folder.resolve("pasted.tsv")).exists();
  }

  @Test
  @Tag("long")
  void aFitIsCancelledThenMadeDownloadedAndCarriedOn() throws IOException {
    open();
    paste(Shell.SIR + "scenario slower: beta = beta / 2");
    shows("#scenario option", "slower").click();
    shows("#sliders", "The scenario changes this");
    upload(
        "school.csv", Files.readString(Path.of("../examples/boarding-school/in_bed.csv")), "UTF-8");
    shows("button", "Fit the model to it").click();
    shows("#fit-form [name='--method'] option", "pmcmc").click();
    shows("button", "Run fit").click();
    shows("#fit-result [role=status]", " of ");
    assertThat(served.workers()).hasSize(2);
    shows("#fit-result button", "Cancel").click();
    shows("#fit-result", "Cancelled");
    Served.await(() -> served.workers().size() == 1);
    shows("#fit-form [name='--method'] option", "mle").click();
    shows("button", "Run fit").click();
    shows(".verdict", "no unknown that the data leave open");
    // The page can still move as the report loads, and a click would then miss its link.
    inReport(() -> shows(".saves button", "SVG"));
    shows("a", "Download the report").sendKeys(Keys.ENTER);
    assertThat(downloaded("report.html")).contains("kansen fit model.epi school.csv --method mle");
    shows("summary", "Tables and other files").click();
    shows("a", "fitted.csv").sendKeys(Keys.ENTER);
    assertThat(downloaded("fitted.csv")).startsWith("t,date,column,observed");
    inReport(
        () -> {
          shows(".saves button", "SVG").click();
          shows(".saves button", "PNG").click();
        });
    Served.await(
        () ->
            downloads.toFile().list((directory, name) -> name.matches(".*\\.(svg|png)")).length
                == 2);
    shows("button", "Scenarios from this fit").click();
    keys("30", Keys.ENTER);
    shows("#fit-result .command", "scenarios model.epi --until 30 --using kansen-results/002-fit");
    inReport(() -> shows(".answer", "slower"));
    shows("#fit-steps button", "forecast").click();
    assertThat(shows("#fit-form [name='--using']", "").getDomProperty("value"))
        .isEqualTo("kansen-results/002-fit");
    shows("#fit-result.earlier", "");
    go("Results");
    shows("#history button", "002-fit").click();
    shows("#results-result button", "Forecast from this fit").click();
    keys("5", Keys.ENTER);
    shows(
        "#fit-result .command",
        "forecast model.epi school.csv --horizon 5 --using kansen-results/002-fit");
    inReport(() -> shows("figure svg", ""));
  }

  @Test
  void anExampleOpensInOneClickAndItsModelInAnother() {
    open();
    go("Gallery");
    shows("#cards button", "Oswego");
    assertThat(browser.findElements(By.cssSelector("#cards button")))
        .hasSameSizeAs(Forms.examples());
    shows("#cards button[value=reed-frost]", "").click();
    inReport(() -> shows("h1", "Reed-Frost"));
    shows("button", "Open reed-frost.epi").click();
    shows("#model-values", "escaped");
    shows("#sliders", "chance that one case infects a given other");
  }
}
