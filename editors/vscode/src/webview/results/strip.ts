// A run of rows or cells that slides along a longer one. Only what enters is made, and the page keeps them in order.

/** From the first up to the end, which is not included. */
export interface Span {
  first: number;
  end: number;
}

export class Strip<Item extends { element: Element }> {
  readonly items: Item[] = [];
  private first = 0;

  /** The parent may have other children before the strip's. */
  constructor(
    private readonly parent: Element,
    private readonly make: (index: number) => Item,
  ) {}

  at(index: number): Item | undefined {
    return this.items[index - this.first];
  }

  slideTo({ first, end }: Span): void {
    const { items } = this;
    const leaving = [...items.splice(Math.max(0, end - this.first)), ...items.splice(0, Math.max(0, first - this.first))];
    for (const { element } of leaving) element.remove();
    this.first = items.length === 0 ? first : Math.max(this.first, first);
    while (this.first > first) {
      const item = this.make(--this.first);
      items[0]?.element.before(item.element);
      items.unshift(item);
    }
    while (this.first + items.length < end) {
      const item = this.make(this.first + items.length);
      this.parent.append(item.element);
      items.push(item);
    }
  }
}
