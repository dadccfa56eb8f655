FROM python:3.11.14-slim-bookworm

ENV PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    PYTHONUNBUFFERED=1 \
    MALLOC_ARENA_MAX=2 \
    NUMBA_CACHE_DIR=/var/cache/baraza \
    STREAMLIT_SERVER_HEADLESS=true \
    BARAZA_HOST=0.0.0.0 \
    BARAZA_PORT=8501 \
    BARAZA_DATA_DIR=/data

WORKDIR /src
COPY requirements.txt .
RUN pip install -r requirements.txt
COPY . .
# "dask", to use a cluster.
ARG EXTRAS=""
RUN pip install -c requirements.txt ".${EXTRAS:+[${EXTRAS}]}" \
    && useradd --uid 10001 --create-home baraza \
    && install -d -o baraza /var/cache/baraza /data

USER 10001
WORKDIR /home/baraza
RUN python -m baraza.warm

VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=180s CMD ["python", "-m", "baraza.health"]
CMD ["baraza"]
