@import java.util.List
@import org.kansen.app.render.ChartJson
@import org.kansen.app.report.Chart
@param List<Chart> charts
@if(!charts.isEmpty())
<div class="charts">
  @for(Chart chart : charts)
    <figure>
      <h3>${chart.title()}</h3>
      <div class="chart" role="img" aria-label="${chart.title()}" data-chart="${ChartJson.of(chart)}"><noscript>Charts need JavaScript. The tables hold the same numbers.</noscript></div>
      <figcaption>${chart.caption()}</figcaption>
    </figure>
  @endfor
</div>
@endif
