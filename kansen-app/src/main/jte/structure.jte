@import org.kansen.analysis.internal.Structure
@import org.kansen.app.render.FlowDiagram
@param Structure structure
!{FlowDiagram diagram = FlowDiagram.of(structure).orElse(null);}
@if(diagram != null)
  <figure class="diagram">
    <h3>Flow diagram</h3>
    <svg role="img" aria-label="Flow diagram" viewBox="0 0 ${diagram.width()} ${diagram.height()}" width="${diagram.width()}">
      <defs><marker id="tip" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 5L0 10z"></path></marker></defs>
      @for(FlowDiagram.Link link : diagram.links())
        <path class="${link.infects() ? "flow infects" : "flow"}" d="${link.path()}" marker-end="url(#tip)"></path>
      @endfor
      @for(FlowDiagram.Link link : diagram.links())
        <circle cx="${link.x()}" cy="${link.y()}" r="9"></circle>
        <text class="index" x="${link.x()}" y="${link.y()}">${link.numbers()}</text>
      @endfor
      @for(FlowDiagram.Node node : diagram.nodes())
        <rect class="${node.infected() ? "infected" : null}" x="${node.x()}" y="${node.y()}" width="${node.width()}" height="${node.height()}" rx="5"></rect>
        <text x="${node.x() + node.width() / 2}" y="${node.y() + node.height() / 2}">${node.name()}</text>
      @endfor
    </svg>
    <figcaption>Red arrows make new infections. Red boxes hold those who transmit, or will. The numbers refer to the flows below.</figcaption>
  </figure>
@endif
<details open="${diagram != null}">
  <summary>Flows</summary>
  <div class="scroll">
  <table>
    <thead><tr><th class="number">flow</th><th>from and to</th><th>rate or stay</th></tr></thead>
    <tbody>
    @for(int i = 0; i < structure.arrows().size(); i++)
      !{Structure.Arrow arrow = structure.arrows().get(i);}
      <tr><td class="number">${i + 1}</td><td>${arrow.from()} → ${arrow.to()} <span class="label">${arrow.name()}</span></td><td><code>${arrow.rate()}</code></td></tr>
    @endfor
    </tbody>
  </table>
  </div>
</details>
<details open="${diagram != null && structure.equations().size() <= 30}">
  <summary>Equations</summary>
  <pre>${String.join("\n", structure.equations())}</pre>
</details>
