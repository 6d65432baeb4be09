@import java.util.List
@import org.kansen.app.render.Html
@import org.kansen.problem.Problem
@param List<Problem> warnings
@for(Problem warning : warnings)
  <div class="warning">
    <p>${Html.sentence(warning.message())}</p>
    <p class="remedy">${Html.sentence(warning.remedy())} <code>${warning.code().id()}</code>@if(warning.place() != null) <code>${warning.place().toString()}</code>@endif</p>
  </div>
@endfor
