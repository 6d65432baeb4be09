@import org.kansen.app.render.Html
@import org.kansen.app.report.Report
@import org.kansen.app.report.Value
@import org.kansen.problem.internal.Words
@param Report report
@param boolean brief
@template.charts(charts = report.charts().stream().filter(chart -> brief || !Html.isDiagnostic(chart)).toList())
@if(!report.values().isEmpty())
  <div class="scroll">
  <table class="values">
    <thead><tr>
      <th>Quantity</th>
      <th class="number">Estimate</th>
      @if(report.hasIntervals())<th class="number">${Words.capitalised(report.intervalHeading())}</th>@endif
      @if(report.hasWidened())<th class="number">Widened</th>@endif
    </tr></thead>
    <tbody>
    @for(Value value : report.values())
      <tr>
        <td><b>${value.name()}</b> <span class="label">${value.label()}</span>@if(!value.note().isEmpty())<span class="note">${value.note()}</span>@endif</td>
        <td class="number">${value.text()}</td>
        @if(report.hasIntervals())<td class="number range">${value.text(value.estimate())}</td>@endif
        @if(report.hasWidened())<td class="number range">${value.widened().map(value::text).orElse("")}</td>@endif
      </tr>
    @endfor
    </tbody>
  </table>
  </div>
@endif
@if(report.structure().isPresent())
  @template.structure(structure = report.structure().get())
@endif
@for(var table : report.tables())
  @if(table.prominent())
    @template.table(table = table, open = !brief && table.size() <= 50)
  @endif
@endfor
