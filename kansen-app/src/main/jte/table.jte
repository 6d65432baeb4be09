@import org.kansen.app.render.Html
@import org.kansen.app.report.Table
@import org.kansen.problem.internal.Words
@param Table table
@param boolean open
!{int[] rows = table.sample(Html.MOST_ROWS);}
!{int columns = Math.min(Html.MOST_COLUMNS, table.columns().size());}
<details open="${open}">
  <summary>${table.title()}</summary>
  <div class="scroll">
  <table>
    <thead><tr>
      @for(int i = 0; i < columns; i++)<th class="${table.isNumeric(i) ? "number" : null}">${table.columns().get(i)}</th>@endfor
    </tr></thead>
    <tbody>
    @for(int row : rows)
      !{var cells = table.row().apply(row);}
      <tr>@for(int i = 0; i < columns; i++)<td class="${cells.get(i) instanceof Number ? "number" : null}">${Table.text(cells.get(i))}</td>@endfor</tr>
    @endfor
    </tbody>
  </table>
  </div>
  @if(rows.length < table.size() || columns < table.columns().size())
    <p class="aside">This is part of ${Words.count(table.size(), "row")} by ${Words.count(table.columns().size(), "column")}. The CSV file beside this report has them all.</p>
  @endif
</details>
