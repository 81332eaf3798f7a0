/**
 * The instance of a lambda at an index is its body with that index put in, rewritten. Only the
 * outermost lambda is reduced. Calls inside the body are reduced when a read reaches them, so
 * nested functions are never expanded as a whole.
 */
import type { Fact } from "../../proof/facts";
import type { Rewriter } from "../../simplify/rewriter";
import { betaReduce } from "../../term/binders";
import { Op } from "../../term/operators";
import type { Term } from "../../term/terms";

export class Instances {
  private readonly known = new Map<Term, Map<Term, Term>>();

  constructor(private readonly rewriter: Rewriter) {}

  at(lambda: Term, index: Term): Term {
    const { terms } = this.rewriter;
    const body = terms.operand(lambda, 0);
    if (terms.loose(body) === 0) return body;
    let known = this.known.get(lambda);
    if (!known) this.known.set(lambda, (known = new Map()));
    let instance = known.get(index);
    if (!instance) {
      known.set(index, (instance = this.rewriter.apply(betaReduce(terms, lambda, [index]))));
    }
    return instance;
  }

  /** Proves that the lambda at the index is its instance. This builds terms. */
  prove(lambda: Term, index: Term): Fact {
    const { terms, proof } = this.rewriter;
    const application = terms.make(Op.Select, lambda, index);
    const [reduced, instance] = [betaReduce(terms, lambda, [index]), this.at(lambda, index)];
    const beta = proof.beta(application, reduced, 1);
    if (reduced === instance) return beta;
    return proof.trans(application, instance, [beta, this.rewriter.equation(reduced)]);
  }
}
